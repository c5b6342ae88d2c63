// What a framework or a build tool expects of a file, beyond its types. `next-build.test.js` runs the real Next.js.
import { describe, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce, reasonsOf } from "./support/migrate.js";
import { createProject, linkPackages, readFiles } from "./support/project.js";

cleanUpAfterEach();

const JSX = { compilerOptions: { jsx: "react-jsx", isolatedModules: true }, usesPackages: true };
const manifest = (...names) =>
  JSON.stringify({ private: true, dependencies: Object.fromEntries(names.map((name) => [name, "*"])) });
/** Loads a module as a framework does, where the analysis cannot see it. */
const load = (file, use) =>
  `const path: string = "./${file}";\nexport const done = import(path).then(async (all) => console.log(${use}));\n`;
const exportsOf = (file) => load(file, "Object.keys(all)");

const TONE = `export type Tone = "calm" | "loud";\nexport const volume = (tone: Tone) => (tone === "loud" ? 9 : 1);\n`;
const REPLY = `export type Reply = { is: "ok"; id: number } | { is: "no" };
const judge = (id: number): Reply => (id ? { is: "ok", id } : { is: "no" });\n`;

describe("a file exports no new value", () => {
  test.each([
    ["actions.ts", `// Orders.\n"use strict";\n"use server";\n${REPLY}export const save = async () => judge(1).is;`],
    ["cached.ts", `"use cache";\n${REPLY}export const read = async () => judge(1).is;`],
    ["app/api/route.ts", `${REPLY}export const GET = () => judge(1).is;`],
    ["routes/+server.ts", `${REPLY}export const GET = () => judge(1).is;`],
    ["view.tsx", `${REPLY}export const View = () => <i>{judge(1).is}</i>;`],
    ["hook.ts", `import { useMemo } from "react";\n${REPLY}export const useIs = () => useMemo(() => judge(1).is, []);`],
  ])("if it is %s", async (name, text) => {
    const file = name.replace(/\.tsx?$/, "");
    const { sealed, files } = await migrateAndCompare(
      {
        [`src/${name}`]: text,
        "src/user.ts": `import type { Reply } from "./${file}";\nexport const refusal: Reply = { is: "no" };`,
        "src/main.ts": `import { refusal } from "./user";\nconsole.log(refusal.is);\n${exportsOf(file)}`,
      },
      JSX,
    );
    expect(sealed).toEqual(expect.arrayContaining(["judge()", "refusal"]));
    expect(files[`src/${name}`]).toContain('export type { Reply } from "./reply";');
  });

  test("through a list of exports or a barrel", async () => {
    const { sealed } = await migrateAndCompare(
      {
        "src/tabs.tsx": `type Tab = "a" | "b";\nconst Tabs = (props: { tab: Tab }) => <i>{props.tab}</i>;\nexport { Tabs, Tab };`,
        "src/app/handlers.ts": `${REPLY}export const GET = () => judge(1).is;`,
        "src/app/route.ts": 'export * from "./handlers";',
        "src/main.ts": `import { Tab } from "./tabs";\nconst first: Tab = "a";\nconsole.log(first === "a");
          const paths: string[] = ["./tabs", "./app/route"];
          export const done = Promise.all(paths.map((path) => import(path))).then((all) => console.log(all.map(Object.keys)));`,
      },
      { ...JSX, compilerOptions: { jsx: "react-jsx" } },
    );
    expect(sealed).toEqual(expect.arrayContaining(["judge()", "first"]));
  });

  test("for a reviver", async () => {
    const { files } = await migrateAndCompare(
      {
        "src/tone.ts": TONE,
        "src/card.tsx": `import { type Tone, volume } from "./tone";\nexport interface Note { tone: Tone; replies: Note[] }
          export const Card = ({ note }: { note: Note }) => <i>{volume(note.tone)}</i>;`,
        "src/main.ts": `import type { Note } from "./card";\nimport { volume } from "./tone";
          const note: Note = JSON.parse('{"tone":"loud","replies":[]}');\nconsole.log(volume(note.tone));\n${exportsOf("card")}`,
      },
      JSX,
    );
    expect(files["src/main.ts"]).toContain("function reviveNote");
  });

  test("variants that are spread over files stay in a file that exported an enum", async () => {
    const { kept, sealed, files } = await migrateAndCompare(
      {
        "src/open.ts": `export interface Open { is: "open"; id: number }`,
        "src/view.tsx": `import type { Open } from "./open";
          export enum Size { Small, Large }
          export type Step = Open | { is: "dragStart" } | { is: "dragEnd" };
          const step: Step = { is: "dragEnd" };
          const drags = (one: Step) => one.is === "dragStart" || one.is === "dragEnd";
          export const View = () => <i>{String(drags(step))}</i>;
          console.log(drags(step));`,
        "src/main.ts": `import "./view";`,
      },
      JSX,
    );
    expect(kept.Step).toBeUndefined();
    expect(sealed).toContain("step");
    expect(files["src/view.tsx"]).toContain('one.is === "dragStart"');
  });

  test("for what a moved variant names, and an ADT that cannot leave is kept", async () => {
    const { kept, sealed } = await migrateAndCompare(
      {
        "src/view.tsx": `const sizes = { s: 1 };
          type Box = { is: "sized"; size: keyof typeof sizes } | { is: "free" };
          namespace Inner { export enum Way { Up, Down } }
          const box: Box = { is: "free" }, way: Inner.Way = Inner.Way.Up;
          export const View = () => <i>{box.is}{way}</i>;`,
        "src/main.ts": exportsOf("view"),
      },
      JSX,
    );
    expect(kept).toEqual({ Way: ["framework-file"] });
    expect(sealed).toContain("box");
  });
});

test("an enum leaves a component's file, which goes on exporting it", async () => {
  const { files, sealed } = await migrateAndCompare(
    {
      "src/lamp.tsx": `export enum Light { Red, Green }\nexport const Lamp = (props: { light: Light }) => <i>{props.light}</i>;`,
      "src/main.ts": `import { Light } from "./lamp";\nconst light: Light = Light.Red;\nconsole.log(light === Light.Red);\n${exportsOf("lamp")}`,
    },
    JSX,
  );
  expect(files["src/light.ts"]).toContain('seal("Light"');
  expect(sealed).toContain("light");
});

test("a sibling package gets the companion of an ADT that left a component's file", () => {
  const dir = linkPackages(
    createProject(
      {
        "package.json": JSON.stringify({ private: true, workspaces: ["src/*"] }),
        "src/ui/package.json": JSON.stringify({ name: "ui", private: true, main: "index.ts" }),
        "src/ui/index.ts": 'export * from "./tabs";\n',
        "src/ui/tabs.tsx":
          'export type Tab = "a" | "b";\nexport const Tabs = (props: { tab: Tab }) => <i>{props.tab}</i>;',
        "src/web/package.json": manifest("ui"),
        "src/web/home.tsx":
          'import { Tabs, type Tab } from "ui";\nconst tab: Tab = "a";\nexport const home = <Tabs tab={tab} />;',
      },
      { ...JSX.compilerOptions, paths: { ui: ["./src/ui/index.ts"] } },
    ),
  );
  expect(reasonsOf(migrateOnce(dir))).toEqual({});
  expect(readFiles(dir)["src/ui/index.ts"]).toContain('export { Tab } from "./tab";');
});

test("an ADT leaves a component's file when the last of its directories is migrated", async () => {
  const { files } = await migrateAndCompare(
    {
      "src/ui/tabs.tsx":
        'export type Tab = "a" | "b";\nexport const Tabs = (props: { tab: Tab }) => <i>{props.tab}</i>;',
      "src/nav/first.ts": 'import type { Tab } from "../ui/tabs";\nexport const isFirst = (tab: Tab) => tab === "a";',
      "src/main.ts": `import { isFirst } from "./nav/first";\nconsole.log(isFirst("a"));\n${exportsOf("ui/tabs")}`,
    },
    { ...JSX, runs: [{ paths: ["src/nav"] }, {}] },
  );
  expect(Object.keys(files).filter((name) => name.startsWith("src/ui/"))).toEqual(["src/ui/tab.ts", "src/ui/tabs.tsx"]);
});

test("a new module is no route", async () => {
  const { report } = await migrateAndCompare({
    "package.json": manifest("next"),
    "src/stamp.ts": "export interface Stamp { at: number }",
    "src/app/page.ts": `type Layout = "list" | "grid";\nconst wide = (layout: Layout) => layout === "grid";\nexport default () => wide("list");`,
    "src/pages/api/save.ts": `import type { Stamp } from "../../stamp";
      type Saving = { is: "done"; stamp: Stamp } | { is: "busy" };\nconst now: Saving = { is: "busy" };\nexport default () => now.is;`,
    "src/main.ts": load("pages/api/save", "all.default()"),
  });
  const created = report.files.filter(({ change }) => change === "created").map(({ path }) => path);
  expect(created.filter((path) => !path.includes("sealed"))).toEqual(["src/app/layout-adt.ts", "src/saving.ts"]);
});

describe("a framework hands over plain values", () => {
  test.each([
    ["a page", "app/[tone]/page", "export default (props: { tone: Tone }) => volume(props.tone);", "all.default"],
    [
      "a story's component",
      "dial.stories",
      "const Dial = (props: { tone: Tone }) => volume(props.tone);\nexport default { component: Dial };",
      "all.default.component",
    ],
    [
      "an inline action",
      "form",
      'export const form = () => async (data: { tone: Tone }) => { "use server"; return volume(data.tone); };',
      "all.form()",
    ],
  ])("to %s", async (_, file, text, callee) => {
    const { sealed } = await migrateAndCompare({
      "src/tone.ts": TONE,
      [`src/${file}.ts`]: `import { type Tone, volume } from "./${"../".repeat(file.split("/").length - 1)}tone";\n${text}`,
      "src/main.ts": load(file, `await ${callee}({ tone: "loud" })`),
    });
    expect(sealed).toEqual(["volume.tone"]);
  });

  test("for what a cached function returns, and for the locals that it closes over", async () => {
    const { sealed } = await migrateAndCompare(`${TONE}const usual: Tone = "calm";
      function page(given: Tone, other: Tone) {
        async function read(): Promise<Tone> { "use cache: remote"; return given === usual ? "loud" : "calm"; }
        return read().then((tone) => volume(tone) + volume(other));
      }
      export const done = page("calm", "loud").then((sum) => console.log(sum));`);
    expect(sealed).toEqual(["volume.tone", "usual", "page.other"]);
  });
});

describe("the props of a client component", () => {
  const FILES = {
    "src/tone.ts": TONE,
    "src/dial.tsx": `import { type Tone, volume } from "./tone";
      export const Dial = (props: { tone: Tone }) => <Knob tone={props.tone} />;
      export function Knob(props: { tone: Tone }) { return <i>{volume(props.tone)}</i>; }
      export const Label = (props: { item: { text: string } }) => <i>{props.item.text}</i>;`,
    "src/client.ts": '"use client";\nexport * from "./dial";',
    "src/index.ts": 'export * from "./client";',
  };
  const page = (imports, element) => ({
    ...FILES,
    "src/page.tsx": `import { createElement } from "react";\nimport ${imports} from "./index";\nimport type { Tone } from "./tone";
      const item: { text: string; tone: Tone } = { text: "a", tone: "loud" }, whole = { item, more: item };
      export default ${element};`,
    "src/main.ts": load("page", "all.default.props"),
  });

  test.each([
    ["a barrel", "{ Dial }", '<Dial tone="loud" />'],
    ["a table", "{ Dial }", '[Dial].map((One) => <One tone="loud" />)[0]'],
    ["createElement", "{ Dial }", 'createElement(Dial, { tone: "loud" })'],
    ["a type that hides a field", "{ Label }", "<Label item={item} />"],
    ["a spread that brings more", "{ Label }", "<Label {...whole} />"],
  ])("are plain if the server reaches it through %s", async (_, imports, element) => {
    const { sealed } = await migrateAndCompare(page(imports, element), JSX);
    expect(sealed).toContain("Knob.props.tone");
  });

  test("are sealed if only the browser and tests render it", async () => {
    const use = 'import { Dial } from "./client";\nexport const dial = <Dial tone="loud" />;';
    const { sealed } = await migrateAndCompare(
      {
        ...FILES,
        "src/dial.test.tsx": use,
        "src/app.tsx": use,
        "src/main.ts": 'import "react-dom/client";\nimport { dial } from "./app";\nconsole.log(dial.key);',
      },
      JSX,
    );
    expect(sealed).toContain("Dial.props.tone");
  });
});

test("a client file does not come to load what lies behind a server action", () => {
  const dir = createProject({
    "src/db.ts": `console.log("connected");\n${TONE}`,
    "src/actions.ts": '"use server";\nimport { volume } from "./db";\nexport const save = async () => volume("calm");',
    "src/form.ts": `"use client";\nimport { save } from "./actions";\nimport type { Tone } from "./db";
      export const send = (tone: Tone) => tone === "loud" && save();`,
  });
  migrateOnce(dir);
  expect(readFiles(dir)["src/form.ts"]).toContain('import { Tone } from "./tone";');
});

describe("decorator metadata", () => {
  const options = {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false },
    usesPackages: true,
  };
  const HUE = 'export enum Hue { Red = "red", Blue = "blue" }\n';
  const mark = '@Reflect.metadata("label", "")';

  test("is the same where the program reads it", async () => {
    const { sealed } = await migrateAndCompare(
      `import "reflect-metadata";\n${HUE}type Maybe = Hue | Hue.Red;
      class Pen {
        ${mark} hue: Hue = Hue.Red;
        ${mark} other: Maybe = Hue.Red;
        ${mark} all: Hue[] = [];
        ${mark} mix(hue: Hue): Hue { return hue; }
      }
      const read = (key: string, name: string) => console.log(Reflect.getMetadata(key, Pen.prototype, name));
      for (const name of ["hue", "other", "all"]) read("design:type", name);
      for (const key of ["design:paramtypes", "design:returntype"]) read(key, "mix");`,
      options,
    );
    expect(sealed).toEqual(["Pen.all"]);
  });

  test("finds its companion loaded, above the declaration and in a cycle", async () => {
    const { sealed, files } = await migrateAndCompare(
      {
        "src/pen.ts": `import { Cap } from "./cap";\n${HUE}export class Pen { ${mark} tip?: Tip; cap = () => new Cap(); }
          enum Tip { Fine, Broad }`,
        "src/cap.ts": `import { Hue, Pen } from "./pen";\nexport class Cap { ${mark} hue!: Hue; pen = () => new Pen(); }`,
        "src/main.ts": 'import "reflect-metadata";\nimport { Pen } from "./pen";\nconsole.log(new Pen().cap().hue);',
      },
      options,
    );
    expect(sealed).toEqual(expect.arrayContaining(["Cap.hue", "Pen.tip"]));
    expect(files["src/cap.ts"]).toContain('import { Hue } from "./hue";');
  });
});

test("a new class takes no name that a barrel supplies", async () => {
  const { sealed } = await migrateAndCompare({
    "src/parts.ts": 'export const Loading = "spinner";\nconst tick = "tick";\nexport { tick as SavingCase };',
    "src/icons.ts": 'export const Saved = "disk";',
    "src/saving.ts": `export * from "./icons";\nexport type Saving = { is: "loading" } | { is: "saved" };
      export const start = (): Saving => ({ is: "loading" });`,
    "src/index.ts": 'export * from "./parts";\nexport * from "./saving";',
    "src/main.ts":
      'import { Loading, Saved, SavingCase, start } from "./index";\nconsole.log(Loading, Saved, SavingCase, start().is);',
  });
  expect(sealed).toEqual(["start()"]);
});

test.each([
  ["on", { plugins: ["@nestjs/swagger"] }, ["Rank", "Status"]],
  [
    "on for other files",
    { plugins: [{ name: "@nestjs/swagger", options: { dtoFileNameSuffix: [".view.ts"] } }] },
    ["Rank", "Status", "Tone"],
  ],
  ["off", {}, []],
])("with the Swagger plugin %s, what it reads is kept", (_, compilerOptions, names) => {
  const dir = createProject(
    {
      "package.json": manifest("@nestjs/swagger"),
      "nest-cli.json": JSON.stringify({ compilerOptions }),
      "src/kinds.ts": `${TONE}export enum Status { Open, Paid }\nexport type Statuses = Status[];
        export enum Rank { Low, High }\nexport const top = (): Rank => Rank.High;\nexport const usual: Rank = Rank.Low;`,
      "src/bill.dto.ts": 'import type { Statuses } from "./kinds";\nexport class Bill { history?: Statuses }',
      "src/bill.view.ts": 'import type { Tone } from "./kinds";\nexport class View { tone?: Tone }',
      "src/bill.controller.ts": `import { top } from "./kinds";\ndeclare const Get: MethodDecorator;
        export class Bills { @Get async rank() { return top(); } }`,
    },
    { experimentalDecorators: true },
  );
  const kept = Object.entries(reasonsOf(migrateOnce(dir))).filter(([, ids]) => ids.includes("read-by-tool"));
  expect(kept.map(([name]) => name).toSorted()).toEqual(names);
});
