// Starts a tool's bundle from its stored bytecode. V8 compiles the source instead if another version of it made that.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { Script } = require("node:vm");

module.exports = function launch(tool, { storeBytecode = false } = {}) {
  const [filename, bytecode] = [`${__dirname}/${tool}.cjs`, `${__dirname}/${tool}.bytecode`];
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const source = `(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData });
  if (storeBytecode) process.once("exit", () => writeFileSync(bytecode, script.createCachedData()));
  script.runInThisContext()(require, filename);
};

module.exports.importModule = (url) => import(url);
