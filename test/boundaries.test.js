import { expect, test } from "vitest";
import { execute } from "./support/execute.js";
import { cleanUpAfterEach, migrateAndCompare, migrateOnce } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();

const MODEL = `enum Tier { Free, Pro }
interface User { name: string; tier: Tier }
const isFree = (tier: Tier): boolean => tier === Tier.Free;
const TEXT = '{"extra":1,"tier":0,"name":"a"}';
`;

test.each([
  [
    "a type guard",
    `const isUser = (x: unknown): x is User => typeof x === "object";
    function read(): User { const data: unknown = JSON.parse(TEXT); if (!isUser(data)) throw new Error("no"); return data; }
    console.log(isFree(read().tier), JSON.stringify(read()));`,
  ],
  ["an argument", `const show = (user: User) => console.log(isFree(user.tier)); show(JSON.parse(TEXT));`],
  [
    "a nullable result",
    `function read(text?: string): User | null { return text ? JSON.parse(text) : null; } console.log(read(), isFree(read(TEXT)!.tier));`,
  ],
  [
    "a promise that is not awaited",
    `const json = async (): Promise<any> => JSON.parse(TEXT);
    async function read(): Promise<User> { return json(); }
    const get = async <T>(): Promise<T> => JSON.parse(TEXT);
    export const done = Promise.all([read(), get<User>()]).then((users) => console.log(users.map((user) => isFree(user.tier))));`,
  ],
  [
    "tuples, records, generics, Partial and Pick",
    `interface Page<T> { items: T[]; next?: Page<T> }
    const all: { pair: [string, User]; page: Page<User>; some: Record<string, Partial<User>>; pick: Pick<User, "tier"> | null } =
      JSON.parse(\`{"pair":["x",\${TEXT}],"page":{"items":[],"next":{"items":[\${TEXT}]}},"some":{"a":{},"__proto__":\${TEXT}},"pick":null}\`);
    console.log(isFree(all.pair[1].tier), isFree(all.page.next!.items[0].tier), Object.values(all.some).map((one) => one.tier === Tier.Free), JSON.stringify(all));`,
  ],
  [
    "a plain union",
    `const read = (text: string): User | { error: string } => JSON.parse(text);
    for (const one of [read(TEXT), read('{"error":"x"}')]) console.log("tier" in one && isFree(one.tier), one);`,
  ],
  [
    "a clone with cycles and maps",
    `interface Team { users: Map<string, User>; self?: Team }
    const team: Team = { users: new Map([["a", { name: "a", tier: Tier.Free }]]) }; team.self = team;
    const copy = structuredClone(team);
    console.log(copy.self === copy, isFree(copy.users.get("a")!.tier), copy);`,
  ],
  [
    "a logger of the project's own",
    `function log(label: string, ...values: unknown[]) { console.log(label, ...values); }
    const user: User = { name: "a", tier: Tier.Pro }; log("user", user, [user], user.tier);`,
  ],
])("%s", async (_, program) => {
  const { sealed } = await migrateAndCompare(MODEL + program);
  expect(sealed).toContain("User.tier");
});

test("data that others hold is not copied, unless the config calls it a source", async () => {
  const program = `${MODEL}const store = new Map<string, any>([["a", JSON.parse(TEXT)]]);
    const cache = { read: (key: string): any => store.get(key) };
    const user: User = cache.read("a");
    console.log(isFree(user.tier));`;
  const held = await migrateAndCompare(program);
  expect(held.report.candidates[0].wireSlots.map(({ name, cause }) => [name, cause.id])).toEqual([
    ["User.tier", "outside-data"],
  ]);
  const listed = await migrateAndCompare({
    "src/main.ts": program,
    "sealify.config.json": '{ "sources": ["cache.read"] }',
  });
  expect(listed.report.boundaries).toMatchObject([{ direction: "in", via: "cache.read", action: "revive" }]);
});

test("a sink from the config gets a plain copy", async () => {
  const { main } = await migrateAndCompare({
    "src/main.ts": `${MODEL}const seen: unknown[] = [];\nconst track = (event: any) => void seen.push(typeof event.tier);\nconst user: User = { name: "a", tier: Tier.Pro };\ntrack(user);\nconsole.log(seen, isFree(user.tier));`,
    "sealify.config.json": '{ "sinks": ["track"] }',
  });
  expect(main).toContain("track(toPlain(user))");
});

test("a reviver stays out of a module that must not load early", async () => {
  const { files } = await migrateAndCompare({
    "src/model.ts": 'export type Tier = "free" | "pro";\nexport interface User { tier: Tier }\nconsole.log("model");\n',
    "src/main.ts":
      'import type { User } from "./model";\nconst user: User = JSON.parse(\'{"tier":"pro"}\');\nconsole.log(user.tier === "pro");\n',
  });
  expect(files["src/main.ts"]).toContain("function reviveUser");
});

test("--strict-boundaries names the path, the value and what is allowed, and lets absent fields be", async () => {
  const dir =
    createProject(`${MODEL}const read = (text: string): { users: User[]; boss?: User | null } => JSON.parse(text);
    console.log(isFree(read('{"users":[{"tier":0}],"boss":null}').users[0].tier));
    read('{"users":[{"tier":1},{"tier":7}]}');`);
  migrateOnce(dir, { strictBoundaries: true });
  expect((await execute(dir)).output).toEqual([
    "true",
    "uncaught ParseError: 7 is not a valid Tier: expected 0, 1 (at users[1].tier)",
  ]);
});
