import { posix } from "node:path";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import type { Entry, Options, ZipFile } from "yauzl";
import { OpqError } from "../errors.js";

/** Folders, and what file managers add by themselves. */
const CLUTTER = /\/$|(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;
const WORKBOOK_PART = /^(?:xl\/workbook\.|content\.xml$|Index\/Document\.iwa$)/;
const MOST_LISTED = 20;

/** One file of an archive. Its directory is at its end, so the archive is held whole; the file is streamed. */
export async function* unzip(
  chunks: AsyncIterable<Buffer>,
  { file, member }: { file: string; member?: string },
): AsyncIterable<Buffer> {
  const { fromBuffer } = (await import("yauzl")).default;
  const { buffer } = await import("node:stream/consumers");
  const archive = await promisify<Buffer, Options, ZipFile>(fromBuffer)(await buffer(chunks), { lazyEntries: true });
  const entry = chooseEntry(await entriesOf(archive), member, file);
  if (entry.isEncrypted()) throw new OpqError("found a zip archive with a password; unpack it first", { file });
  if (![0, 8].includes(entry.compressionMethod)) {
    throw new OpqError("found a zip archive that is not compressed with Deflate; unpack it first", { file });
  }
  let checksum = 0;
  for await (const chunk of await promisify<Entry, Readable>(archive.openReadStream.bind(archive))(entry)) {
    checksum = crc32(chunk as Buffer, checksum);
    yield chunk as Buffer;
  }
  if (checksum !== entry.crc32) throw new Error("incorrect checksum");
}

function entriesOf(archive: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    archive.on("error", reject).on("end", () => resolve(entries));
    archive.on("entry", (entry: Entry) => {
      if (!CLUTTER.test(entry.fileName)) entries.push(entry);
      archive.readEntry();
    });
    archive.readEntry();
  });
}

function chooseEntry(entries: readonly Entry[], member: string | undefined, file: string): Entry {
  const names = entries.map(({ fileName }) => fileName);
  if (names.some((name) => WORKBOOK_PART.test(name))) {
    throw new OpqError("found a workbook, expected text; save the sheet as CSV", { file });
  }
  const shapefile = member === undefined ? names.find((name) => /\.shp$/i.test(name)) : undefined;
  if (shapefile) {
    const command = "ogr2ogr -t_srs EPSG:4326 roads.geojson /vsizip/FILE/LAYER.shp";
    const found = `a zip archive with the Shapefile ${JSON.stringify(shapefile)}, which opq does not read`;
    throw new OpqError(`found ${found}; name another file with --member, or convert it: ${command}`, { file });
  }
  if (names.includes("format.npy") && member === undefined) {
    const command = `python3 -c 'import scipy.io, scipy.sparse as s; scipy.io.mmwrite("graph.mtx", s.load_npz("FILE"))'`;
    throw new OpqError(`found a SciPy .npz matrix, which opq does not read; convert it: ${command}`, { file });
  }
  if (names.length === 0) throw new OpqError("found a zip archive with no files, expected one", { file });
  const exact = entries.filter(({ fileName }) => member === undefined || fileName === member);
  const matches = exact.length > 0 ? exact : entries.filter(({ fileName }) => posix.basename(fileName) === member);
  if (matches.length === 1) return matches[0];
  const listed = names.slice(0, MOST_LISTED).map((name) => JSON.stringify(name));
  const list = listed.join(", ") + (names.length > MOST_LISTED ? ", ..." : "");
  const cause =
    member === undefined
      ? `found ${names.length} files in the zip archive (${list}); unpack one, or name the graph's with --member`
      : `found ${matches.length} files named ${JSON.stringify(member)} in the zip archive, expected one of ${list}`;
  throw new OpqError(cause, { file });
}
