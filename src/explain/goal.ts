// What a plan asks for.
import { section, table } from "../io/prose.js";
import { type Plan, SAMPLE_VALUE } from "../plan/plan.js";
import { FROM, type Program, TO } from "../spec/core/core.js";

function endsSection(program: Program): string[] {
  const describe = (end: string, name: string, verb: string): string =>
    program.ownedEnds.includes(end)
      ? `The spec itself says what $${name} means, so every query must give it.`
      : `The path ${verb} at the query's "${name}", or anywhere if it gives none.`;
  return [describe(FROM, "from", "starts"), describe(TO, "to", "ends")];
}

function parameterSection({ parameters }: Plan, defines?: ReadonlyMap<string, string>): string {
  const describe = ({ name, type, default: value }: Plan["parameters"][number]): string[] => {
    if (defines?.has(name)) return [`$${name}`, type, `${defines.get(name)}, unless the query says otherwise`];
    if (value !== undefined) return [`$${name}`, type, `${JSON.stringify(value)}, unless the query says otherwise`];
    const isNumber = type === "int" || type === "real";
    return [
      `$${name}`,
      type,
      `each query gives it${isNumber ? `; the figures below are for ${SAMPLE_VALUE}, and -D shows others` : ""}`,
    ];
  };
  return section("Parameters", table(parameters.map(describe)));
}

function goalLine({ objectives, isPareto }: Plan): string {
  const goals = objectives.map(({ text, isMaximized }) => `${isMaximized ? "maximize" : "minimize"} ${text}`);
  return isPareto
    ? `Find every trade-off that no other path beats: ${goals.join(", ")}.`
    : `M${goals.join(", then ").slice(1)}.`;
}

/** The sections on what all cases of the plan share. */
export function goalSections(plan: Plan, defines?: ReadonlyMap<string, string>): string[] {
  const [program] = plan.cases;
  return [section("Goal", [goalLine(plan), ...endsSection(program)]), parameterSection(plan, defines)];
}
