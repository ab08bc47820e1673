// node build.mjs station DIR: the page as the station serves it.
// node build.mjs phone DIR: the page as an app of its own. DIR/_framework holds the WebAssembly build already.
import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [target, folder] = process.argv.slice(2);
if (!["station", "phone"].includes(target) || !folder) {
  console.error("usage: node build.mjs station|phone DIR");
  process.exit(2);
}

const root = dirname(fileURLToPath(import.meta.url));
const out = resolve(folder);
const source = (name) => join(root, "src", name);
const isPhone = target === "phone";

function bundle(entryPoints, options = {}) {
  return build({
    entryPoints,
    outdir: out,
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome105", "safari16", "firefox121"],
    loader: { ".html": "text", ".png": "empty", ".wasm": "file" },
    external: ["./_framework/*"],
    logLevel: "warning",
    ...options,
  });
}

/** What has been built, by its path from the page. */
function builtFiles() {
  const all = readdirSync(out, { recursive: true }).filter((name) => statSync(join(out, name)).isFile());
  return all.filter((name) => !["index.html", "version.txt", "offline.js"].includes(name)).sort();
}

/** The bundled libraries' licences ask to be passed on with them. */
function licences() {
  const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
  const locked = Object.entries(readJson("package-lock.json").packages);
  const bundled = locked.filter(([home, { dev }]) => home && !dev && !/node_modules\/(@?esbuild|@types\/)/.test(home));
  return bundled.map(([home]) => {
    const { name, version, author, license } = readJson(`${home}/package.json`);
    const own = readdirSync(join(root, home)).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    if (own) return `${name} ${version}\n\n${readFileSync(join(root, home, own), "utf8")}`;

    // A package that only names its licence gets the standard text. If we have none, the build fails.
    const standard = readFileSync(join(root, `../../deploy/licences/${license}.txt`), "utf8");
    return `${name} ${version}\n\nCopyright ${author?.name ?? author ?? "its authors"}\n\n${standard}`;
  });
}

await bundle({ page: source(`${target}/main.ts`) });
copyFileSync(source("icon.svg"), join(out, "icon.svg"));
writeFileSync(join(out, "licences.txt"), licences().join("\n\n"));
if (isPhone) {
  await bundle({ worker: source("phone/worker/main.ts"), microphone: source("phone/worklet.ts") });
  for (const name of readdirSync(source("phone/static"))) copyFileSync(source(`phone/static/${name}`), join(out, name));
}

const template = readFileSync(source("index.html"), "utf8");
const hash = builtFiles().reduce((sum, name) => sum.update(readFileSync(join(out, name))), createHash("sha256").update(template));
const version = hash.digest("hex").slice(0, 12);
const head = [
  isPhone ? readFileSync(source("phone/head.html"), "utf8") : "",
  `<meta id="version" name="version" content="${version}">`,
  `<link rel="stylesheet" href="page.css?v=${version}">`,
  `<script type="module" src="page.js?v=${version}"></script>`,
];
writeFileSync(join(out, "version.txt"), version);
writeFileSync(join(out, "index.html"), template.replace("<!-- head -->", head.join("\n  ").trim()));
if (isPhone) {
  const define = { VERSION: JSON.stringify(version), FILES: JSON.stringify(builtFiles()) };
  await bundle({ offline: source("phone/offline.ts") }, { define, format: "iife" });
}
