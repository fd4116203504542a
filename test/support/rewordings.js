// Questions that can be put in many words. Each is `{objective, condition}`, as a family gives, from three sources of choices:
// `ask` says what is asked, `say` how it is worded, and `slip` where it is changed into something that only looks alike.
// The first choice of `say` is always the usual wording, and that of `slip` changes nothing.
import { arrival } from "./road-families.js";
import { binary, choice, constant, e, edgeColumn, joined, max, min, negated, not } from "./terms.js";
import { orElse, parameter, source, v, vertexColumn } from "./terms.js";

const [ZERO, ONE, TRUE, FALSE] = [0, 1, true, false].map(constant);
const plus = (a, b) => binary(a, "+", b);
const minus = (a, b) => binary(a, "-", b);
const column = (name) => edgeColumn(e, name);

export class Writer {
  constructor(d, { ask, say, slip }) {
    Object.assign(this, { d, ask, say, slip });
  }

  /** The usual thing, or on a slip one of the others. */
  nearly(usual, ...others) {
    return this.slip.oneIn(6) ? this.slip.pick(...others) : usual;
  }

  either(a, operator, b) {
    return this.say.oneIn(2) ? binary(b, operator, a) : binary(a, operator, b);
  }

  extremum(pick, a, b) {
    const keepsFirst = pick === max ? ">" : "<=";
    return this.say.oneOf(
      () => pick(a, b),
      () => pick(b, a),
      () => choice(binary(a, keepsFirst, b), a, b),
    );
  }

  holds(test) {
    return this.say.pick(test, test, test, binary(test, "==", TRUE), choice(test, TRUE, FALSE), not(not(test)));
  }

  /** `a <= b`, for numbers that are exact; `isWhole` if both are ints. */
  atMost(a, b, isWhole) {
    const [within, beyond] = this.nearly(["<=", ">"], ["<", ">="]);
    const test = this.say.oneOf(
      () => binary(a, within, b),
      () => not(binary(a, beyond, b)),
      () => binary(minus(a, b), within, ZERO),
      () => binary(ZERO, within, minus(b, a)),
      () => (isWhole ? binary(a, "<", plus(b, ONE)) : binary(b, beyond === ">" ? ">=" : ">", a)),
    );
    return this.holds(test);
  }

  both(a, b) {
    return this.say.pick(binary(a, "&&", b), binary(b, "&&", a), not(binary(not(b), "||", not(a))));
  }

  sum(item, type) {
    const { d, say } = this;
    return say.oneOf(
      () => d.fold("sum", item),
      () => d.recursive(type, ZERO, (self) => this.either(self, "+", item)),
      () => d.recursive(type, ZERO, (self) => minus(self, negated(item))),
    );
  }

  /** That every edge passes the test. */
  always(test) {
    const { d, say } = this;
    const fails = not(test);
    const indicator = choice(fails, ONE, this.nearly(ZERO, constant(-1), ONE));
    const isZero = (total) =>
      say.pick(
        binary(total, "==", ZERO),
        binary(total, "<", this.nearly(ONE, constant(2))),
        not(binary(total, ">", ZERO)),
      );
    return say.oneOf(
      () => d.fold("all", test),
      () => not(d.fold("any", fails)),
      () => d.recursive("bool", this.nearly(TRUE, FALSE), (self) => this.either(self, this.nearly("&&", "||"), test)),
      () => d.recursive("bool", TRUE, (self) => choice(fails, FALSE, this.nearly(self, TRUE))),
      () => not(d.recursive("bool", FALSE, (self) => choice(fails, TRUE, self))),
      () => isZero(d.fold("count", fails)),
      () => isZero(d.fold("sum", indicator)),
      () => isZero(d.recursive("int", ZERO, (self) => choice(fails, ONE, this.nearly(self, ZERO)))),
    );
  }

  /** That some vertex passes the test. */
  somewhere(test) {
    const { d, say } = this;
    return say.oneOf(
      () => d.fold("any", test),
      () => not(d.fold("all", not(test))),
      () => d.recursive("bool", test, (self) => this.either(self, "||", test)),
      () => binary(d.fold("count", test), ">=", this.nearly(ONE, ZERO, constant(2))),
      () => binary(d.fold("sum", choice(test, ONE, ZERO)), say.pick(">", "!="), ZERO),
    );
  }

  /** A limit on a sum that cannot fall. */
  budget({ item, most, type }) {
    const { d, say } = this;
    const isWhole = type === "int";
    const spends = this.nearly(item, column("climb"));
    const tested = this.nearly(spends, column("time"));
    const used = () => d.recursive(type, this.nearly(ZERO, ONE), (self) => plus(self, spends));
    const left = (stepOf = (self) => minus(self, spends)) => d.recursive(type, most, stepOf);
    const mark = this.nearly(constant(-1), ZERO);
    return say.oneOf(
      () => this.atMost(this.sum(spends, type), most, isWhole),
      () => this.atMost(ZERO, left(), false),
      () => this.always(this.atMost(plus(used(), tested), most, isWhole)),
      () => this.always(this.atMost(tested, left(), false)),
      () => binary(d.fold("smallest", minus(left(), tested)), ">=", ZERO),
      () =>
        this.always(
          binary(
            left((self) => max(this.nearly(ZERO, ONE), minus(self, spends))),
            ">=",
            tested,
          ),
        ),
      () => this.both(binary(used(), "<=", most), this.always(binary(plus(used(), tested), "<=", most))),
      () =>
        this.atMost(
          ZERO,
          left((self) => choice(binary(self, "<", tested), mark, minus(self, spends))),
          false,
        ),
      () => {
        const rest = left();
        return this.both(
          d.recursive("bool", TRUE, (self) => binary(self, "&&", binary(rest, ">=", mark.value() ? ZERO : ONE))),
          binary(rest, ">=", ZERO),
        );
      },
    );
  }
}

const fastest = (w) => w.sum(column("time"), "int");
const LIMITS = [
  { item: column("price"), most: parameter("limit"), type: "int" },
  { item: column("fare"), most: parameter("most"), type: "real" },
  { item: column("toll"), most: parameter("shift"), type: "int" },
  { item: choice(column("lit"), column("time"), ZERO), most: parameter("k"), type: "int" },
];

function budgets(w) {
  const first = w.ask.integer(0, LIMITS.length - 1);
  const limits = w.ask.oneIn(3) ? [LIMITS[first], LIMITS[(first + 1) % LIMITS.length]] : [LIMITS[first]];
  return { objective: fastest(w), condition: limits.map((limit) => w.budget(limit)).reduce((a, b) => w.both(a, b)) };
}

/** A store that is drawn on, may regain, and may be filled at some vertices. */
function battery(w) {
  const { d, say } = w;
  const [draw, capacity, type] = w.ask.pick(
    [column("climb"), parameter("k"), "int"],
    [column("slope"), parameter("most"), "real"],
    [column("time"), parameter("limit"), "int"],
    [column("climb"), parameter("shift"), "int"],
  );
  const hasRefills = w.ask.oneIn(2);
  const isRefill = (vertex) => binary(vertexColumn(vertex, "kind"), "==", constant("atm"));
  const refilled = (full, step) =>
    !hasRefills ? step : say.oneIn(2) ? choice(not(isRefill(v)), step, full) : choice(isRefill(v), full, step);
  const [floor, ceiling] = [w.nearly(ZERO, ONE), w.nearly(capacity, constant(5))];
  const clamped = (pick, a, b) => w.extremum(pick, a, b);
  const used = () => d.recursive(type, ZERO, (self) => refilled(floor, clamped(max, ZERO, w.either(self, "+", draw))));
  const charge = (sticking = (_, step) => step) =>
    d.recursive(type, capacity, (self) => sticking(self, refilled(capacity, clamped(min, ceiling, minus(self, draw)))));
  const condition = say.oneOf(
    () => w.always(w.atMost(plus(used(), draw), capacity, type === "int")),
    () => w.always(w.atMost(draw, charge(), false)),
    () => binary(d.fold("smallest", minus(charge(), draw)), ">=", floor),
    () => {
      const isFlat = (self) => binary(w.nearly(binary(self, "<", ZERO), FALSE), "||", binary(self, "<", draw));
      return binary(
        charge((self, step) => choice(isFlat(self), constant(-1), step)),
        ">=",
        ZERO,
      );
    },
    hasRefills &&
      (() => {
        const before = (self, start = ZERO) => choice(isRefill(source(e)), start, self);
        const drawn = d.recursive(type, ZERO, (self) => max(ZERO, plus(before(self, floor), draw)));
        return w.always(binary(plus(before(drawn), draw), "<=", capacity));
      }),
  );
  return { objective: fastest(w), condition };
}

function filters(w) {
  const { d, say } = w;
  const [size, least] = w.ask.pick(
    [orElse(column("fee"), constant(9)), parameter("k")],
    [column("length"), parameter("most")],
  );
  const condition = w.ask.oneOf(
    () => w.always(not(binary(e, "in", parameter("closed")))),
    () =>
      say.oneOf(
        () => w.always(w.atMost(least, size, false)),
        () => w.atMost(least, d.fold(w.nearly("smallest", "largest"), size), false),
        () => binary(d.fold("largest", minus(least, size)), "<=", w.nearly(ZERO, ONE)),
      ),
  );
  return { objective: fastest(w), condition };
}

function stops(w) {
  const [first, second] = ["via", "stop"].map((name) => binary(v, "==", parameter(name)));
  return {
    objective: fastest(w),
    condition: w.ask.oneIn(2) ? w.somewhere(first) : w.both(w.somewhere(second), w.budget(LIMITS[0])),
  };
}

function errands(w) {
  const { d, say } = w;
  const [first, ...later] = ["atm", "walk", "home"].map((kind) =>
    binary(vertexColumn(v, "kind"), "==", constant(kind)),
  );
  const advance = (self) =>
    [first, ...later].reduceRight(
      (rest, here, i) => choice(binary(binary(self, "==", constant(i)), "&&", here), constant(i + 1), rest),
      self,
    );
  const after = (before, here) =>
    d.recursive("bool", w.nearly(FALSE, here), (self) =>
      w.either(self, "||", w.either(before, w.nearly("&&", "||"), here)),
    );
  const condition = say.oneOf(
    () => binary(d.recursive("int", choice(first, ONE, ZERO), advance), say.pick("==", ">="), constant(w.nearly(3, 2))),
    () => later.reduce(after, w.somewhere(first)),
  );
  return { objective: fastest(w), condition };
}

function pricedTolls(w) {
  const { d, say } = w;
  const [rate, type] = w.ask.pick([parameter("k"), "int"], [parameter("rate"), "real"]);
  const priced = (toll) => w.either(rate, "*", toll);
  const objective = say.oneOf(
    () => w.sum(w.either(column("time"), "+", priced(column("toll"))), type),
    () => w.either(fastest(w), "+", priced(w.sum(column("toll"), "int"))),
    () => d.recursive(type, ZERO, (self) => joined("+", [priced(column("toll")), self, column("time")])),
    () => minus(ZERO, d.fold("sum", minus(negated(column("time")), priced(column("toll"))))),
  );
  return { objective };
}

function rushHour(w) {
  const { d, say } = w;
  const depart = parameter(w.ask.pick("k", "shift"));
  const deadline = parameter("limit");
  const clock = () => d.recursive("real", depart, arrival);
  const elapsed = () =>
    d.recursive("real", w.nearly(ZERO, ONE), (self) => minus(arrival(w.either(depart, "+", self)), depart));
  if (w.ask.oneIn(2))
    return { objective: say.oneOf(clock, () => w.either(depart, "+", elapsed())), condition: w.budget(LIMITS[0]) };
  const condition = say.oneOf(
    () => binary(clock(), "<=", deadline),
    () => binary(minus(deadline, clock()), ">=", ZERO),
    () => binary(elapsed(), "<=", minus(deadline, depart)),
    () => binary(minus(clock(), depart), "<=", minus(deadline, w.nearly(depart, ONE))),
    () => d.fold("all", binary(arrival(clock()), "<=", deadline)),
  );
  return { objective: w.sum(column("toll"), "int"), condition };
}

export const QUESTIONS = { budgets, battery, filters, stops, errands, pricedTolls, rushHour };
