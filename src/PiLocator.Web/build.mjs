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
    loader: { ".html": "text", ".png": "empty" },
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
  const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const bundled = Object.keys(dependencies).filter((name) => name !== "esbuild");
  return bundled.map((name) => {
    const home = join(root, "node_modules", name);
    const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${dependencies[name]}\n\n${readFileSync(join(home, file), "utf8")}`;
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
