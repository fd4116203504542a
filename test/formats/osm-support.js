const tagged = (text) => text.replace(/([^=,]+)=([^,]*),?/g, '<tag k="$1" v="$2"/>');

/** Tags are written `a=b,c=d`. Nodes lie along the equator, about 111 m apart for each step of their ids. */
export const node = (id, tags = "") => `<node id="${id}" lat="0" lon="${id / 1000}">${tagged(tags)}</node>`;

export const way = (id, refs, tags = "highway=residential") =>
  `<way id="${id}">${refs.map((ref) => `<nd ref="${ref}"/>`).join("")}${tagged(tags)}</way>`;

/** `via` is a node, or a list of ways. */
export function restriction(tags, from, via, to) {
  const members = (type, refs, role) =>
    [refs].flat().map((ref) => `<member type="${type}" ref="${ref}" role="${role}"/>`);
  const all = [
    members("way", from, "from"),
    members(Array.isArray(via) ? "way" : "node", via, "via"),
    members("way", to, "to"),
  ];
  return `<relation id="1">${all.flat().join("")}${tagged(`type=restriction,${tags}`)}</relation>`;
}

export const osm = (...elements) => `<osm>${elements.flat().join("\n")}</osm>`;

/** A map from words such as `12`, a way through the nodes 1 and 2 with that id. `>` makes it one-way, and `!` for access only. */
export function sketch(words, ...more) {
  const ways = words.split(" ").map((word) => {
    const digits = word.replace(/\D/g, "");
    const tags = `highway=residential${word.includes(">") ? ",oneway=yes" : ""}${word.includes("!") ? ",access=destination" : ""}`;
    return way(digits, [...digits], tags);
  });
  return osm(
    [..."123456789"].map((id) => node(id)),
    ways,
    ...more,
  );
}
