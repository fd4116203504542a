import { type Command, Option } from "commander";
import { SPEED_UP_DESCRIPTIONS, SPEED_UPS, type SpeedUp } from "../plan/derivation/speed-ups.js";

/** Each is true unless its `--no-` flag is given. */
export type SpeedUpFlags = Readonly<Partial<Record<SpeedUp, boolean>>>;

export function addSpeedUpOptions(command: Command): Command {
  for (const name of SPEED_UPS) command.option(`--no-${name}`, `do not ${SPEED_UP_DESCRIPTIONS[name]}`);
  return command;
}

/** Commander turns a name with hyphens into camel case. */
export function switchedOff(flags: SpeedUpFlags): SpeedUp[] {
  return SPEED_UPS.filter((name) => flags[new Option(`--${name}`).attributeName() as SpeedUp] === false);
}
