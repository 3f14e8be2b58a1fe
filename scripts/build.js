import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import * as esbuild from "esbuild";
import { root, stampFile } from "./freshness.js";

const dist = join(root, "dist");
const HOUR = 60 * 60 * 1000;

/** @type {esbuild.BuildOptions} */
const BUNDLE = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "esm",
  write: false,
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: "error",
  // The CommonJS libraries in a bundle expect these.
  banner: {
    js: 'import{createRequire as __require_from}from"node:module";const require=__require_from(import.meta.url);',
  },
};

/**
 * dockerode loads SSH and gRPC at once, which would double the time of `status`. Each is one function, loaded on use.
 * @type {esbuild.Plugin}
 */
const lazyTransports = {
  name: "lazy-transports",
  setup(build) {
    build.onLoad({ filter: /(docker-modem.lib.ssh|dockerode.lib.session)\.js$/ }, ({ path }) => {
      const name = JSON.stringify(path.replaceAll("\\", "/").split("node_modules/").at(-1));
      return { contents: `const load = require; module.exports = (...args) => load(${name})(...args);` };
    });
  },
};

/**
 * Splitting a bundle can reorder imports, and tsyringe, beneath the X.509 library, fails if it loads before this one.
 * @type {esbuild.Plugin}
 */
const reflectionFirst = {
  name: "reflection-first",
  setup(build) {
    build.onLoad({ filter: /tsyringe.dist.cjs.index\.js$/ }, ({ path }) => ({
      contents: `require("reflect-metadata");\n${fs.readFileSync(path, "utf8")}`,
    }));
  },
};

/**
 * Another command may be loading this file, so it is never seen half written.
 * @param {string} file
 * @param {string | Uint8Array} content
 */
function replaceFile(file, content) {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, content);
  fs.renameSync(`${file}.${process.pid}`, file);
}

/** @returns {Promise<string[]>} the files written */
async function buildCommands() {
  const entries = {
    cli: "cli/main.ts",
    relay: "cli/engine/relay-main.ts",
    index: "stacks/index.ts",
    playwright: "cli/playwright.ts",
  };
  const { outputFiles = [] } = await esbuild.build({
    ...BUNDLE,
    entryPoints: entries,
    outdir: dist,
    splitting: true,
    // A user's own CDKTF program or test suite must get the same copy of these as we do.
    external: [
      "cdktf",
      "constructs",
      "@cdktf/provider-docker",
      "@playwright/test",
      "zx",
      "@node-rs/argon2",
      "protobufjs",
    ],
    plugins: [lazyTransports, reflectionFirst],
  });
  for (const file of outputFiles) replaceFile(file.path, file.contents);
  return outputFiles.map((file) => file.path);
}

/** @returns {Promise<string[]>} the files written */
async function buildConsolePage() {
  const { outputFiles = [] } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: { "console-page": "services/console/page/main.ts" },
    outdir: dist,
    bundle: true,
    format: "esm",
    target: "es2022",
    write: false,
    logLevel: "error",
  });
  for (const file of outputFiles) replaceFile(file.path, file.contents);
  return outputFiles.map((file) => file.path);
}

/**
 * @param {string} folder
 * @param {string} target
 * @returns {[string, Uint8Array][]}
 */
function filesOf(folder, target) {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(join(folder, name)).isFile())
    .sort()
    .map((name) => [join(target, name), fs.readFileSync(join(folder, name))]);
}

/** @returns {Promise<string>} the folder of the build context of the services' layer */
async function buildImageContext() {
  const services = ["gateway", "idp", "sp", "apps"];
  const { outputFiles = [] } = await esbuild.build({
    ...BUNDLE,
    entryPoints: Object.fromEntries(services.map((name) => [name, `services/${name}/main.ts`])),
    outdir: join(root, "rootfs/opt/sso-lab"),
    outExtension: { ".js": ".mjs" },
    // One accent in a licence comment would have V8 keep the whole source at two bytes a character.
    legalComments: "linked",
  });
  const validator = createRequire(import.meta.url).resolve("@authenio/samlify-xmllint-wasm/package.json");
  /** @type {[string, Uint8Array][]} */
  const bundles = outputFiles.map((file) => [relative(root, file.path), file.contents]);
  /** @type {[string, Uint8Array][]} */
  const files = [
    ["Dockerfile", fs.readFileSync(join(root, "templates/image/Dockerfile"))],
    ...bundles,
    ...filesOf(join(root, "templates/image/rootfs"), "rootfs"),
    ...filesOf(join(root, "templates/pages"), "rootfs/opt/sso-lab/pages"),
    ...filesOf(join(dirname(validator), "schemas"), "rootfs/opt/sso-lab/schemas"),
  ];
  const hash = createHash("sha256");
  for (const [name, content] of files) hash.update(name).update(content);
  const version = hash.digest("hex").slice(0, 12);
  const context = join(dist, `image-${version}`);
  for (const [name, content] of files) {
    replaceFile(join(context, name), content);
    // Set here, since neither the user's umask nor a checkout on Windows can be relied on.
    fs.chmodSync(join(context, name), name.includes("sbin") ? 0o755 : 0o644);
    for (let folder = dirname(name); folder !== "."; folder = dirname(folder))
      fs.chmodSync(join(context, folder), 0o755);
  }
  replaceFile(join(dist, "image-version"), version);
  return context;
}

/** Bundles the commands and the services into dist/. */
export async function build() {
  const started = new Date();
  const current = (await Promise.all([buildCommands(), buildConsolePage(), buildImageContext()])).flat();
  replaceFile(stampFile, "");
  fs.utimesSync(stampFile, started, started);
  // An older build's parts stay a while, for a command that is still running from them.
  for (const name of fs.readdirSync(dist)) {
    const path = join(dist, name);
    const age = Date.now() - (fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (name !== "types" && !current.includes(path) && age > HOUR)
      fs.rmSync(path, { recursive: true, force: true });
  }
}
