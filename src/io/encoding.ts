// Turns any text input into UTF-8. Bytes in doubt stay invalid, so that their reader reports them with their line.
import { isAscii, isUtf8 } from "node:buffer";
import { TextDecoder } from "node:util";
import { OpqError, UsageError } from "../errors.js";

export interface TextOptions {
  /** The encoding of text that is not UTF-8 and has no byte-order mark, by any of its names on the web. */
  readonly encoding?: string;
  readonly onWarning?: (message: string) => void;
}

export const NOT_UTF8 =
  "found bytes that are not UTF-8, and cannot tell their encoding; give --encoding, such as windows-1250, " +
  "windows-1251, windows-1252, macintosh or shift_jis, or save the file as UTF-8";

const GUESS = "windows-1252";
const INVALID = Buffer.of(0xff);
/** Unlikely in Western text: three non-ASCII letters together, unassigned bytes, and signs that lead into a word. */
const NOT_WESTERN =
  /[\xc0-\xff]{3}|[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\x82\x83\x86-\x89\x94\x98\x9b\x9f\xa2-\xa6\xa8\xac\xaf\xb1-\xb3\xb6\xb8\xb9\xbc-\xbe][a-z\xc0-\xff]/;

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new UsageError(`found --encoding ${JSON.stringify(encoding)}, expected a name such as windows-1250`);
  }
}

/** The options under which to read XML that starts so. A given encoding wins over the declared one. */
export function withDeclaredEncoding(head: Buffer, options: TextOptions, file: string): TextOptions {
  const [, name] = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(head.toString("latin1", 0, 256)) ?? [];
  // UTF-16 has become UTF-8 by now.
  if (options.encoding !== undefined || name === undefined || /^(?:utf|ucs)/i.test(name)) return options;
  // Python writes whichever of its own spellings it was given, such as latin-1 or iso8859_2.
  const encoding = [name, name.replaceAll("_", "-"), name.replace(/[-_]/g, "")].find(isKnownEncoding);
  if (!encoding)
    options.onWarning?.(`${file}:1: the encoding "${name}" is unknown; if text is garbled, save it as UTF-8`);
  return { ...options, encoding };
}

function isKnownEncoding(name: string): boolean {
  try {
    return decoderFor(name).fatal;
  } catch {
    return false;
  }
}

/** UTF-16 shows in a byte-order mark, or in the zero half of its first characters. */
export function wideEncodingOf(head: Buffer, { encoding }: TextOptions, file: string): string | undefined {
  const given = encoding === undefined ? undefined : decoderFor(encoding).encoding;
  const text = head.toString("latin1", 0, 4);
  if (/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/.test(text)) {
    throw new OpqError("found UTF-32 text; save the file as UTF-8", { file });
  }
  if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(text)) return "utf-16le";
  if (/^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(text)) return "utf-16be";
  return given?.startsWith("utf-16") && head.includes(0) && !text.startsWith("\x89OPQ") ? given : undefined;
}

export async function* fromWide(chunks: AsyncIterable<Buffer>, encoding: string, file: string): AsyncIterable<Buffer> {
  const convert = converter(decoderFor(encoding), file);
  for await (const chunk of chunks) yield convert(chunk);
  convert();
}

/** Converts the next chunk; with none, checks that no character is left unfinished. */
function converter(decoder: TextDecoder, file: string): (chunk?: Buffer) => Buffer {
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new OpqError(`found bytes that are not ${decoder.encoding}; check --encoding, or save it as UTF-8`, {
        file,
      });
    }
  };
}

/** Text in UTF-8 or a code page, as UTF-8. The first bytes that are not ASCII tell which it is. */
export async function* asUtf8(
  chunks: AsyncIterable<Buffer>,
  options: TextOptions,
  file: string,
): AsyncIterable<Buffer> {
  let convert: ((chunk?: Buffer) => Buffer) | undefined;
  let isPlain = false;
  let held: Buffer = Buffer.alloc(0);
  const pass = (bytes: Buffer): Buffer => {
    if (!convert && !isAscii(bytes)) {
      // A given encoding yields only to more evidence, since a word or two of it may happen to be valid UTF-8.
      isPlain = isUtf8(options.encoding ? bytes : firstNonAsciiRun(bytes));
      if (!isPlain) convert = options.encoding ? converter(decoderFor(options.encoding), file) : guesser(options, file);
    }
    return convert ? convert(bytes) : bytes;
  };
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    let end = bytes.length;
    // A run of non-ASCII bytes is judged whole, with the letter after it.
    while (!isPlain && end > 0 && bytes[end - 1] >= 0x80) end--;
    held = Buffer.from(bytes.subarray(end));
    yield isPlain ? bytes : pass(bytes.subarray(0, end));
  }
  yield isPlain ? held : pass(held);
  convert?.();
}

function firstNonAsciiRun(bytes: Buffer): Buffer {
  return Buffer.from(/[\x80-\xff]+/.exec(bytes.toString("latin1"))![0], "latin1");
}

/** Reads what looks like Western text as such, and says so once. */
function guesser({ onWarning }: TextOptions, file: string): (chunk?: Buffer) => Buffer {
  const convert = converter(decoderFor(GUESS), file);
  let hasWarned = false;
  const respell = (run: string): string => {
    const bytes = Buffer.from(run, "latin1");
    if (NOT_WESTERN.test(run) || isUtf8(bytes)) return INVALID.toString("latin1");
    const converted = convert(bytes);
    if (!hasWarned) {
      const example = JSON.stringify(converted.toString());
      onWarning?.(`${file}: not UTF-8, so read as ${GUESS}, as in ${example}; if that is wrong, give --encoding`);
    }
    hasWarned = true;
    return converted.toString("latin1");
  };
  return (chunk) => Buffer.from(chunk?.toString("latin1").replace(/[\x80-\xff]+[a-z]?/g, respell) ?? "", "latin1");
}
