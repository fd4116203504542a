// Writes bash and zsh completions from the tools' own definitions of their options.
import { execaSync } from "execa";
import { readFileSync, writeFileSync } from "node:fs";

const { bin } = JSON.parse(readFileSync("package.json", "utf8"));
const tools = Object.entries(bin).map(([name, path]) => ({
  name,
  options: JSON.parse(execaSync(process.execPath, [path, "--options-as-json"]).stdout),
}));

const takesFile = ({ value }) => /file/.test(value);
const functionName = (tool) => `_${tool.replaceAll("-", "_")}`;

function bashFunction({ name, options }) {
  const reply = (words) => `COMPREPLY=($(compgen -W "${words.join(" ")}" -- "$2"))`;
  const afterFlag = (option) =>
    `    ${option.flags.join("|")}) ${takesFile(option) ? "" : `compopt +o default 2>/dev/null; ${reply(option.choices ?? [])}; `}return ;;`;
  return [
    `${functionName(name)}() {`,
    '  case "$3" in',
    ...options.filter(({ value }) => value).map(afterFlag),
    "  esac",
    `  if [[ $2 == -* ]]; then ${reply(options.flatMap(({ flags }) => flags))}; fi`,
    "}",
    `complete -o default -F ${functionName(name)} ${name}`,
  ];
}

function zshCase({ name, options }) {
  const escaped = (text) => text.replace(/[[\]\\:]/g, "\\$&").replaceAll("'", "'\\''");
  const action = (option) => (option.choices ? `(${option.choices.join(" ")})` : takesFile(option) ? "_files" : " ");
  const specs = options.flatMap((option) =>
    option.flags.map(
      (flag) =>
        `'*${flag}[${escaped(option.description)}]${option.value ? `:${escaped(option.value)}:${action(option)}` : ""}'`,
    ),
  );
  return [`    ${name}) _arguments \\`, ...specs.map((spec) => `      ${spec} \\`), "      '*:file:_files' ;;"];
}

const names = tools.map(({ name }) => name).join(" ");
const zsh = [
  `#compdef ${names}`,
  "_opq() {",
  "  case $service in",
  ...tools.flatMap(zshCase),
  "  esac",
  "}",
  // The file works both from $fpath, where it is the function's body, and when it is sourced.
  `if [[ $funcstack[1] == _opq ]]; then _opq "$@"; else compdef _opq ${names}; fi`,
];
writeFileSync("dist/completion.bash", `${tools.flatMap(bashFunction).join("\n")}\n`);
writeFileSync("dist/completion.zsh", `${zsh.join("\n")}\n`);
