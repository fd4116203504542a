import { types } from "node:util";
import { checkOptions, type AnyOptionTable, type OptionTable, type Tolerance } from "./option-check.js";
import type { Words } from "./option-words.js";
import { Translator } from "./translator.js";

type AnyFunction = (...args: never[]) => unknown;

interface Exposure<Inner extends AnyFunction, At extends number> {
  /** The position of the options among the arguments, their table, and what else may be among them. */
  readonly options?: readonly [at: At, own: OptionTable<Parameters<Inner>[At]>, tolerates?: Tolerance];
  /** Where this function's names for flags are not the usual ones. */
  readonly words?: Words;
  /** Translates the messages in the result, and those that it gives later. */
  readonly result?: (result: Awaited<ReturnType<Inner>>, translator: Translator) => Awaited<ReturnType<Inner>>;
}

function withTranslatedWarnings(options: unknown, translator: Translator): unknown {
  const { onWarning } = (options ?? {}) as { onWarning?: (message: string) => void };
  if (!onWarning) return options;
  const copy: object = Object.create(Object.getPrototypeOf(options));
  return Object.assign(copy, options, { onWarning: translator.listener(onWarning.bind(options)) });
}

/** The public form of a function that the tools use too: it refuses unknown options, and its messages name options. */
export function expose<Inner extends AnyFunction, At extends number = never>(
  name: string,
  inner: Inner,
  { options, words, result = (same) => same }: Exposure<Inner, At> = {},
): Inner {
  type Result = Awaited<ReturnType<Inner>>;
  const call = (given: readonly unknown[], translator: Translator): unknown => {
    const args = [...given];
    if (options) {
      const [at, own, tolerates] = options;
      checkOptions(name, args[at], own as AnyOptionTable, tolerates);
      args[at] = withTranslatedWarnings(args[at], translator);
    }
    return translator.guard(() => inner(...(args as never[])));
  };
  const now = (...args: unknown[]): Result => {
    const translator = new Translator(args, words);
    return result(call(args, translator) as Result, translator);
  };
  const later = async (...args: unknown[]): Promise<Result> => {
    const translator = new Translator(args, words);
    return result((await call(args, translator)) as Result, translator);
  };
  return Object.defineProperty(types.isAsyncFunction(inner) ? later : now, "name", { value: name }) as unknown as Inner;
}
