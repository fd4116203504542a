// Random patterns, each as `text` and as a `language` that is matched by Brzozowski's derivatives.

const known = new Map();

/** Equal expressions are one object, which prints as a short name, so that walks with the same future can be merged. */
function language(key, hasEmptyWord, derive, choices) {
  if (!known.has(key)) {
    const [name, derived] = [`L${known.size}`, new Map()];
    const after = (label) => derived.get(label) ?? derived.set(label, derive(label)).get(label);
    known.set(key, { hasEmptyWord, after, choices, toString: () => name });
  }
  return known.get(key);
}

const NOTHING = language("nothing", false, () => NOTHING, []);
const EMPTY_WORD = language("empty", true, () => NOTHING);

function oneOf(labels, isComplement) {
  const derive = (label) => (labels.includes(label) !== isComplement ? EMPTY_WORD : NOTHING);
  return language(JSON.stringify([labels, isComplement]), false, derive);
}

function either(...parts) {
  const choices = [...new Set(parts.flatMap((part) => part.choices ?? [part]))].sort();
  if (choices.length <= 1) return choices[0] ?? NOTHING;
  const derive = (label) => either(...choices.map((choice) => choice.after(label)));
  return language(
    choices.join("|"),
    choices.some((choice) => choice.hasEmptyWord),
    derive,
    choices,
  );
}

function then(first, second) {
  if (first === EMPTY_WORD) return second;
  if (first.choices) return either(...first.choices.map((choice) => then(choice, second)));
  const derive = (label) =>
    either(then(first.after(label), second), first.hasEmptyWord ? second.after(label) : NOTHING);
  return language(`${first} ${second}`, first.hasEmptyWord && second.hasEmptyWord, derive);
}

function repeat(part, least, most) {
  if (most === 0) return EMPTY_WORD;
  const derive = (label) => then(part.after(label), repeat(part, Math.max(0, least - 1), most - 1));
  return language(`${part}{${least},${most}}`, least === 0 || part.hasEmptyWord, derive);
}

// A pattern's `level` is 0 for a choice, 1 for a sequence and 2 for what binds tighter.
const within = (level, part) => (part.level < level ? `(${part.text})` : part.text);
const spelled = (d, label) => (/^\w+$/.test(label) && !d.oneIn(6) ? label : `'${label.replaceAll("'", "''")}'`);

const ANY = { text: ".", level: 2, language: oneOf([], true) };

function sequence(...parts) {
  const text = parts.map((part) => within(1, part)).join(" ");
  return { text, level: 1, language: parts.map((part) => part.language).reduce(then) };
}

function choice(left, right) {
  return { text: `${left.text} | ${right.text}`, level: 0, language: either(left.language, right.language) };
}

function repeated(part, suffix, least, most) {
  return { text: within(2, part) + suffix, level: 2, language: repeat(part.language, least, most) };
}

const starred = (part) => repeated(part, "*", 0, Infinity);

function letter(d, labels) {
  const chosen = d.several(1, 2, () => d.pick(...labels));
  const isComplement = d.oneIn(3);
  const list = chosen.map((label) => spelled(d, label)).join(" ");
  const text = chosen.length === 1 && !isComplement ? list : `[${isComplement ? "^" : ""}${list}]`;
  return { text, level: 2, language: oneOf(chosen, isComplement) };
}

function anyRepeat(d, part) {
  const [least, more] = [d.integer(0, 2), d.integer(0, 2)];
  const counts = d.pick(
    ["*", 0, Infinity],
    ["+", 1, Infinity],
    ["?", 0, 1],
    [`{${least}}`, least, least],
    [`{${least},${least + more}}`, least, least + more],
    [`{${least},}`, least, Infinity],
  );
  return repeated(part, ...counts);
}

function anyPattern(d, labels, depth) {
  const part = () => anyPattern(d, labels, depth - 1);
  if (depth === 0) return d.oneIn(5) ? ANY : letter(d, labels);
  return d.oneOf(
    () => anyRepeat(d, part()),
    () => sequence(part(), part()),
    () => choice(part(), d.oneIn(6) ? { text: "()", level: 2, language: EMPTY_WORD } : part()),
    part,
  );
}

/** Loose enough that many walks match. */
export function pattern(d, labels) {
  const part = () => anyPattern(d, labels, 2);
  return d.oneOf(
    () => sequence(starred(ANY), part(), starred(ANY)),
    () => sequence(starred(letter(d, labels)), part(), starred(letter(d, labels))),
    () => starred(choice(part(), part())),
    () => anyPattern(d, labels, 3),
  );
}

/** To know the tenth label from the end, a DFA must remember all ten. */
export function explodingPattern(d, labels) {
  const marked = { text: labels[0], level: 2, language: oneOf([labels[0]], false) };
  const exploding = sequence(starred(ANY), marked, repeated(ANY, "{9}", 9, 9));
  return d.oneIn(3) ? exploding : choice(exploding, anyPattern(d, labels, 3));
}
