// Generic helpers that parse, and the real TanStack Query, before and after a migration.
import fs from "node:fs";
import { expect, test } from "vitest";
import { plan } from "../dist/src/api.js";
import { cleanUpAfterEach, migrateAndCompare, migrateSideBySide } from "./support/migrate.js";
import { MODEL } from "./support/model.js";
import { createProject, linkPackages } from "./support/project.js";

cleanUpAfterEach();

const LAMPS = `'[{"light":1,"id":2}]'`;
const SHOW = "const show = (all: Lamp[]) => console.log(all.map((one) => flip(one.light)), JSON.stringify(all));";
const WIRE = ["Lamp.light"];

test("a generic helper that keeps what it parses is told how to revive it", async () => {
  const programs = [
    [
      `function once<T>(text: string, label?: string) { let kept: T | undefined; return () => (console.log(label), (kept ??= JSON.parse(text) as T)); }
      const get = once<Lamp[]>(${LAMPS}); show(get()); console.log(get() === get(), once<number[]>("[1]")());`,
      [],
    ],
    [
      `const read = <T,>(text: string): T => JSON.parse(text);
      const lazy = <T,>(text: string) => () => read<{ rows: T[] }>(text);
      const outer = <T,>(text: string, schema = 1) => ({ get: lazy<T>(\`{"rows":\${text}}\`), schema });
      show(outer<Lamp>(${LAMPS}).get().rows); console.log(flip(outer<Light>("[0]").get().rows[0]));`,
      [],
    ],
    [
      `function both<A, B>(text: string, take: (a: A, b: B) => void) { const all = JSON.parse(text) as { a: A; b: B }; take(all.a, all.b); }
      both<number, Lamp[]>(\`{"a":1,"b":\${${LAMPS}}}\`, (_, b) => show(b)); both<Light, string>('{"a":1}', (a) => console.log(flip(a)));`,
      [],
    ],
    [
      `const lazy = <T,>(text: string) => () => JSON.parse(text) as T; const other = lazy; show(other<Lamp[]>(${LAMPS})());`,
      WIRE,
    ],
    [
      `interface Tree<T> { item: T; next?: Tree<T> } const lazy = <T,>(text: string) => () => JSON.parse(text) as Tree<T>;
      show(lazy<Lamp[]>(\`{"next":{"item":\${${LAMPS}}}}\`)().next!.item);`,
      WIRE,
    ],
    [
      `const kept = new Map<string, unknown>();
      const lazy = <T,>(text: string) => () => { if (!kept.has(text)) kept.set(text, JSON.parse(text) as T); return kept.get(text) as T; };
      lazy<unknown>(${LAMPS})(); show(lazy<Lamp[]>(${LAMPS})());`,
      WIRE,
    ],
  ];
  const wire = await migrateSideBySide(programs.map(([body]) => `${MODEL}${SHOW}\n${body}\nexport {};`));
  expect(wire).toEqual(programs.map(([, expected]) => expected));
});

test("a generic base class is told by each subclass", async () => {
  const base = (page) => `abstract class Resource<T> {
  protected text = ${LAMPS}; // The reply.
  private kept?: T[];
  ${page}
  all(): T[] { return (this.kept ??= this.page()); }
}
`;
  const PAGE = "page(): T[] { return JSON.parse(this.text); }";
  const programs = [
    [
      `${base(PAGE)}class Lamps extends Resource<Lamp> {}\nclass Plain extends Resource<{ light: number }> {}
      const lamps = new Lamps(); show(lamps.all()); console.log(lamps.all() === lamps.all(), new Plain().all());`,
      [],
    ],
    [
      `${base(PAGE)}class Rows<U extends { id: number }> extends Resource<U> { protected size = 1 }
      class Lamps extends Rows<Lamp> { first() { return this.all()[0]; } } show([new Lamps().first()]);`,
      [],
    ],
    [`${base(PAGE)}class Rows<U> extends Resource<U> {} show(new Rows<Lamp>().all());`, WIRE],
    [
      `${base(`page(): T[] { return JSON.parse(${LAMPS}); }`)}class Lamps extends Resource<Lamp> {} const { page } = new Lamps(); show(page());`,
      WIRE,
    ],
  ];
  const wire = await migrateSideBySide(
    programs.map(([body]) => `${MODEL}${SHOW}\n${body}\nexport {};`),
    { compilerOptions: { noImplicitOverride: true } },
  );
  expect(wire).toEqual(programs.map(([, expected]) => expected));
});

test("what was parsed as another type has not been revived", async () => {
  const store = `class Store<T> { protected text = ${LAMPS}; all(): T[] { return JSON.parse(this.text); } }
class Lamps extends Store<Lamp> {} show(new Lamps().all());`;
  const programs = [
    `const rows = JSON.parse(${LAMPS}) as { id: number }[]; show(rows as Lamp[]);`,
    `const rows = JSON.parse(${LAMPS}) as { id: number; size: number }[]; show(rows as unknown as Lamp[]);`,
    `const get = <T,>(): T => JSON.parse(${LAMPS}); const run = <R,>(make: () => R) => make(); show(run(get<Lamp[]>));`,
    `${store} class Rows extends Store<{ id: number }> {} show((new Rows() as Store<Lamp>).all());`,
    `${store} class Rows extends Store<{ id: number }> {} show(new Rows().all() as Lamp[]);`,
    `${store} class Loose extends Store<any> {} const other: Store<Lamp> = new Loose(); show(other.all());`,
    `${store} class Loose extends Store<unknown> {} show((new Loose() as Store<Lamp>).all());`,
  ];
  const wire = await migrateSideBySide(programs.map((body) => `${MODEL}${SHOW}\n${body}\nexport {};`));
  expect(wire).toEqual(programs.map(() => WIRE));
});

test("a helper whose module passes for an interface gains no schema", async () => {
  const { sealed } = await migrateAndCompare({
    "src/api.ts": "export const lazy = <T,>(text: string) => () => JSON.parse(text) as T;\n",
    "src/main.ts": `import * as api from "./api";\n${MODEL}${SHOW}
const use = (one: { lazy<T>(text: string): () => T }) => show(one.lazy<Lamp[]>(${LAMPS})());
show(api.lazy<Lamp[]>(${LAMPS})()); use(api);`,
  });
  expect(sealed).not.toContain("Lamp.light");
});

test("a strict reviver lets an envelope without contents through", async () => {
  const main = `${MODEL}type Reply<T> = { data: T; error?: undefined } | { error: string };
const lazy = <T,>(text: string) => () => JSON.parse(text) as Reply<T>;
for (const text of ['{"error":"no"}', '{"data":[{"light":1}]}']) {
  const reply = lazy<Lamp[]>(text)();
  console.log("data" in reply ? flip(reply.data[0].light) : reply.error);
}`;
  const { sealed } = await migrateAndCompare({ "src/main.ts": main }, { runs: [{ strictBoundaries: true }] });
  expect(sealed).toContain("Lamp.light");
});

test("data stays fresh through the ordinary ways to write a helper", async () => {
  const send = `const send = async () => ({ ok: true, text: ${LAMPS} });`;
  const programs = [
    ["const get = <T,>(): Promise<T> => send().then(({ text }) => JSON.parse(text)).then((body) => body as T);", []],
    [
      "const get = <T,>(): Promise<T> => send().then(({ text }) => JSON.parse(text)).catch(() => { throw new Error(); }).finally(() => {});",
      [],
    ],
    [
      "async function get<T>(): Promise<T> { let body; try { body = JSON.parse((await send()).text); } catch { throw new Error(); } return body as T; }",
      [],
    ],
    [
      "async function get<T>(tries = 2): Promise<T> { const { ok, text } = await send(); return !ok && tries > 0 ? get<T>(tries - 1) : JSON.parse(text); }",
      [],
    ],
    [
      "interface Client { load<T>(): Promise<T> } const client: Client = { load: async () => JSON.parse((await send()).text) }; const get = <T,>() => client.load<T>();",
      [],
    ],
    [
      `const kept: any = JSON.parse(${LAMPS}); const get = <T,>(): Promise<T> => send().then(({ text }) => JSON.parse(text)).catch(() => kept);`,
      WIRE,
    ],
    [
      "let kept: any; async function get<T>(): Promise<T> { kept = JSON.parse((await send()).text); return kept as T; }",
      WIRE,
    ],
    [
      "const all: unknown[] = []; const get = <T,>(): Promise<T> => send().then(({ text }) => JSON.parse(text)).then((body) => (all.push(body), body as T));",
      WIRE,
    ],
  ];
  const wire = await migrateSideBySide(
    programs.map(([body]) => `${MODEL}${SHOW}\n${send}\n${body}\nexport const done = get<Lamp[]>().then(show);`),
  );
  expect(wire).toEqual(programs.map(([, expected]) => expected));
});

const SHAPES = `export type Shape = { kind: "dot"; light: Light } | { kind: "pair"; left: Shape; right: Shape };
const count = (shape: Shape): number => (shape.kind === "dot" ? flip(shape.light) : count(shape.left) + count(shape.right));
const pair = (light: number) => \`{"kind":"pair","left":{"kind":"dot","light":0},"right":{"kind":"dot","light":\${light}}}\`;
`;
const CLIENT = "const client = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });";

const API = `import { useSuspenseQuery } from "@tanstack/react-query";
type Success<T> = { status: "success"; data: T };
type Reply<T> = Success<T> | { status: "error"; error: string };
export const server: Record<string, string> = {};
const createQueryFn = <T,>(path: string) => async () => {
  const reply = (await new Response(\`{"status":"success","data":\${server[path]}}\`).json()) as Reply<T>;
  if (reply.status === "error") throw new Error(reply.error);
  return reply as Success<T>;
};
export const useApi = <T,>({ path, page }: { path: string; page?: { size: number } }) =>
  useSuspenseQuery<Success<T>>({
    queryKey: [path, page],
    queryFn: createQueryFn(path), // The cache keeps this.
  });
`;
const APP = {
  "src/api/api.ts": API,
  "src/main.ts": 'export { done } from "./app/app";\n',
  "src/app/app.tsx": `import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { Suspense } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { server, useApi } from "../api/api";
export ${MODEL}${SHAPES}${CLIENT}
const seen: Shape[] = [];
function View() {
  const { data } = useApi<Shape>({ path: "/shape" });
  const lamps = useApi<Lamp[]>({ path: "/lamps" }).data.data;
  const { total } = useApi<{ total: number }>({ path: "/lamps", page: { size: 1 } }).data.data;
  seen.push(data.data);
  return <p>{count(data.data)} {flip(lamps[0].light)} {total}</p>;
}
const render = () => renderToStaticMarkup(<QueryClientProvider client={client}><Suspense><View /></Suspense></QueryClientProvider>);
const leftOf = (shape: Shape) => (shape.kind === "pair" ? shape.left : undefined);
export const done = (async () => {
  server["/lamps"] = ${LAMPS};
  for (const light of [0, 0, 0, 0, 1]) {
    server["/shape"] = pair(light);
    render();
    await Promise.all(client.getQueryCache().getAll().map((query) => query.fetch()));
    console.log(render());
  }
  console.log(seen.map((one) => [seen.indexOf(one), leftOf(one) === leftOf(seen[0]), JSON.stringify(one)]));
})();
`,
};
const WEB = { usesPackages: true, compilerOptions: { lib: ["es2022", "dom"] } };
const REACT = { ...WEB, compilerOptions: { ...WEB.compilerOptions, jsx: "react-jsx" } };

test("a generic hook revives before the cache, and an equal reply keeps its objects", async () => {
  const { files, sealed } = await migrateAndCompare(APP, REACT);
  expect(sealed).toEqual(expect.arrayContaining(["Lamp.light", "count.shape"]));
  expect(files["src/api/api.ts"]).toContain("createQueryFn(path, schema), // The cache keeps this.");
  expect(files["src/api/api.ts"]).toContain("structuralSharing: shareEqual,");
  expect(files["src/app/app.tsx"]).toContain('useApi<Shape>({ path: "/shape" }, Shape)');
  expect(files["src/app/app.tsx"]).toContain("page: { size: 1 } }).data");
});

test("a mock of a generic helper revives nothing, so a test has to settle it", () => {
  const dir = createProject({
    "src/api.ts":
      "export type Reply<T> = { data: T };\nexport const lazy = <T,>(text: string) => () => JSON.parse(text) as Reply<T>;\n",
    "src/main.ts": `import { lazy } from "./api";\n${MODEL}${SHOW}\nshow(lazy<Lamp[]>("")().data);\n`,
    "src/main.test.ts": `import { vi } from "vitest";\nvi.mock("./api", () => ({ lazy: () => () => ({ data: [{ light: 1 }] }) }));\n`,
  });
  linkPackages(dir);
  const wire = () => plan({ cwd: dir, eager: true }).report.candidates[0].wireSlots.map(({ name }) => name);
  expect(wire()).toEqual(WIRE);
  fs.writeFileSync(`${dir}/sealify.config.json`, '{ "carriers": ["src/main.test.ts#*"] }');
  expect(wire()).toEqual([]);
});

test("a variant may guard what is rendered", async () => {
  const main = `${MODEL}${SHAPES}
const label = (shape: Shape | null, size: number) => [(shape || size > 0) && "some", size === 0 && shape && count(shape)];
console.log(label({ kind: "dot", light: Light.Red }, 0), label(null, 0), label(null, 1));`;
  expect((await migrateAndCompare({ "src/main.ts": main })).sealed).toContain("label.shape");
});

test.each([
  ["one directory", [{ paths: ["src/app"] }, {}]],
  ["one ADT", [{ only: ["Shape"] }, {}]],
])("a generic hook stays right when %s goes first", async (_, runs) => {
  await migrateAndCompare(APP, { ...REACT, runs });
});

async function withClient(body, imports = "") {
  const main = `import { QueryClient${imports} } from "@tanstack/react-query";
${MODEL}${SHAPES}${SHOW}${CLIENT}
const reply = async (text: string) => new Response(text);
export const done = (async () => { ${body} })();`;
  return (await migrateAndCompare({ "src/main.ts": main }, WEB)).sealed;
}

const lampsAt = (key) =>
  `await client.fetchQuery<Lamp[]>({ queryKey: ${key}, staleTime: Infinity, queryFn: () => reply(${LAMPS}).then((one) => one.json()) })`;
const plainAt = (key) =>
  `await client.fetchQuery<{ light: number }[]>({ queryKey: ${key}, staleTime: Infinity, queryFn: async () => [{ light: 1 }] })`;

test.each([
  [
    "keys that differ",
    `const keys = { one: (id: number) => ["lamp", id] }; ${plainAt('["lamp"]')}; show(${lampsAt("keys.one(1)")}); show(client.getQueryData<Lamp[]>(keys.one(1))!);`,
    true,
  ],
  ["one key with two types", `${plainAt('["lamp"]')}; show(${lampsAt('["lamp"]')});`, false],
  ["keys that may be one", `${plainAt('["lamp", lamp.id]')}; show(${lampsAt('["lamp", 1]')});`, false],
  ["data that is set", `client.setQueryData(["lamp"], [{ light: 1 }]); show(${lampsAt('["lamp"]')});`, false],
  ["an untyped read", `show(${lampsAt('["lamp"]')}); console.log(client.getQueryData(["lamp"]));`, false],
  [
    "a query's state",
    `show(${lampsAt('["lamp"]')}); console.log(client.getQueryCache().getAll()[0].state.data);`,
    false,
  ],
  [
    "a cache that is written out",
    `show(${lampsAt('["lamp"]')}); console.log(dehydrate(client).queries.length);`,
    false,
    ", dehydrate",
  ],
])("the cache: %s", async (_, body, isSealed, imports) => {
  expect((await withClient(body, imports)).includes("Lamp.light")).toBe(isSealed);
});

test("the cache: queries that meet in ways that are easy to miss", async () => {
  const set = (key) => `client.setQueryData(${key}, [{ light: 1 }]);`;
  const hook = `const get = <T,>(path: string) => client.fetchQuery({ queryKey: ["hook", path], staleTime: Infinity, queryFn: async () => JSON.parse(${LAMPS}) as T });`;
  const pages = `await client.fetchInfiniteQuery({ queryKey: ["pages"], initialPageParam: 0, getNextPageParam: () => 1, queryFn: async () => [{ light: 1 }] });`;
  const bodies = [
    `${hook} await get<{ light: number }[]>("a"); show(await get<Lamp[]>("a"));`,
    `const key = ["pushed"]; key.push("a"); ${set("key")} show(${lampsAt('["pushed", "a"]')});`,
    `const key = ["passed"]; const add = (to: string[]) => to.push("a"); add(key); ${set("key")} show(${lampsAt('["passed", "a"]')});`,
    `const page = { at: 0 }; page.at++; ${set('["counted", page.at]')} show(${lampsAt('["counted", 1]')});`,
    `const part = (id: number) => { if (id) return "a"; }; ${set('["none", part(0)]')} show(${lampsAt('["none", null]')});`,
    `${pages} show(client.getQueryData<{ pages: Lamp[][] }>(["pages"])!.pages[0]);`,
  ];
  const programs = bodies.map(
    (body) => `import { QueryClient } from "@tanstack/query-core";\n${MODEL}${SHOW}${CLIENT}
const reply = async (text: string) => new Response(text);
export const done = (async () => { ${body} })();`,
  );
  expect(await migrateSideBySide(programs, WEB)).toEqual(programs.map(() => WIRE));
});

test("select and initialData hand cases on", async () => {
  const { sealed } = await migrateAndCompare(
    {
      "src/main.ts": 'import "./app";\n',
      "src/app.tsx": `import { QueryClient, keepPreviousData, useQuery } from "@tanstack/react-query";
import { renderToStaticMarkup } from "react-dom/server";
${MODEL}${SHAPES}${CLIENT}
const load = async (): Promise<Lamp[]> => new Response(${LAMPS}).json();
const dot = (): Shape => ({ kind: "dot", light: Light.Red });
function View() {
  const { data } = useQuery({ queryKey: ["lamps", lamp.light], queryFn: load, initialData: [lamp], select: (all) => all[0].light }, client);
  const shape = useQuery({ queryKey: ["dot"], queryFn: async ({ signal }) => (signal.aborted ? dot() : dot()), initialData: dot, placeholderData: keepPreviousData }, client);
  return <p>{flip(data)} {count(shape.data)} {data}</p>;
}
console.log(renderToStaticMarkup(<View />));
`,
    },
    REACT,
  );
  expect(sealed).toEqual(expect.arrayContaining(["Lamp.light", "count.shape"]));
});
