import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const ROLE =
  'enum Role { Guest = "guest", Owner = "owner" }\nconst isOwner = (role: Role): boolean => role === Role.Owner;\n';
const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false };

test.each([
  [
    "zod",
    `import { z } from "zod";
    interface User { role: Role }
    const User: z.ZodType<User> = z.object({ role: z.enum(Role).default(Role.Guest) });
    console.log(isOwner(User.parse({ role: Role.Owner }).role), User.parse({}));`,
  ],
  [
    "class-validator",
    `import "reflect-metadata";
    import { IsEnum, validateSync } from "class-validator";
    class User { @IsEnum(Role) role: Role = Role.Owner; }
    console.log(validateSync(new User()).length, isOwner(new User().role), Reflect.getMetadata("design:type", User.prototype, "role"));`,
    DECORATORS,
  ],
  [
    "TypeORM",
    `import "reflect-metadata";
    import { Column, DataSource, Entity, PrimaryColumn } from "typeorm";
    @Entity() class User { @PrimaryColumn() id!: number; @Column({ type: "simple-enum", enum: Role, default: Role.Guest }) role!: Role; }
    export const done = new DataSource({ type: "sqljs", entities: [User], synchronize: true }).initialize().then(async (source) => {
      const users = source.getRepository(User);
      const add = (id: number, role: Role) => users.save({ id, role });
      await add(1, Role.Owner);
      console.log((await users.findBy({ role: Role.Owner })).map((user) => isOwner(user.role)));
    });`,
    DECORATORS,
  ],
  [
    "Drizzle",
    `import initSqlJs from "sql.js";
    import { eq } from "drizzle-orm";
    import { drizzle } from "drizzle-orm/sql-js";
    import { sqliteTable, text } from "drizzle-orm/sqlite-core";
    const users = sqliteTable("users", { role: text().$type<Role>().notNull() });
    export const done = initSqlJs().then(({ Database }) => {
      const client = new Database();
      client.run("create table users (role text)");
      const add = (role: Role) => client.run("insert into users values (?)", [role]);
      add(Role.Owner);
      console.log(drizzle(client).select().from(users).where(eq(users.role, Role.Owner)).all().map((user) => isOwner(user.role)));
    });`,
  ],
  [
    "Redux and Immer",
    `import { configureStore, createSlice, isPlain, type PayloadAction } from "@reduxjs/toolkit";
    import { produce } from "immer";
    type Task = { kind: "idle" } | { kind: "busy"; n: number };
    interface State { role: Role; task: Task }
    const initialState: State = { role: Role.Guest, task: { kind: "busy", n: 0 } };
    const slice = createSlice({ name: "s", initialState, reducers: { set(state, action: PayloadAction<Role>) { state.role = action.payload; } } });
    const store = configureStore({ reducer: slice.reducer });
    store.dispatch(slice.actions.set(Role.Owner));
    const next = produce(store.getState(), (draft) => { if (draft.task.kind === "busy") draft.task.n++; });
    console.log(isOwner(next.role), isPlain(next.task), next, store.getState());`,
  ],
  [
    "lodash",
    `import _ from "lodash";
    interface User { role: Role }
    const user: User = { role: Role.Owner };
    console.log(isOwner(_.cloneDeep(user).role), _.isEqual(user, { role: "owner" }), _.groupBy([user], "role"));`,
  ],
  [
    "matchers",
    `import { deepStrictEqual } from "node:assert";
    interface User { role: Role }
    const user: User = { role: Role.Owner };
    deepStrictEqual(user, JSON.parse('{"role":"owner"}'));
    console.log(isOwner(user.role), new URLSearchParams({ role: user.role }).toString(), new Headers([["role", user.role]]).get("role"));`,
    { types: ["node"] },
  ],
])("%s gets and returns wire values", async (_, program, compilerOptions) => {
  const imports = program.match(/^\s*import .*\n/gm).join("");
  const { sealed } = await migrateAndCompare(imports + ROLE + program.replace(/^\s*import .*\n/gm, ""), {
    usesPackages: true,
    compilerOptions,
    runs: [{ only: ["Role"] }],
  });
  expect(sealed).toContain("isOwner.role");
});

test("React gets plain attributes, keys and children, and plain props across the client boundary", async () => {
  const { sealed } = await migrateAndCompare(
    {
      "src/size.ts": 'export type Size = "s" | "l";\nexport enum Level { Off, On }\n',
      "src/client.tsx":
        '"use client";\nimport type { Size } from "./size";\nexport interface ClientProps { size: Size }\nexport const Client = ({ size }: ClientProps) => <i>{size}</i>;\n',
      "src/view.tsx": `import { useState, type FC, type ReactNode } from "react";
        import { Client } from "./client";
        import { Level, type Size } from "./size";
        interface Props { size?: Size; level: Level; children?: ReactNode }
        const Badge: FC<Props> = ({ size = "s", level, children }) => <b className={size} data-level={level}>{level && "on"}{level}{children}</b>;
        function Row({ level }: { level: Level }) {
          const [size] = useState<Size>("l");
          return <><Badge key={level} size="l" level={level}>{size}</Badge><Badge {...{ level }} size={size} /><Client size={size} /></>;
        }
        export const view = <Row level={Level.Off} />;`,
      "src/main.ts":
        'import { renderToStaticMarkup } from "react-dom/server";\nimport { view } from "./view";\nconsole.log(renderToStaticMarkup(view));\n',
    },
    { usesPackages: true, compilerOptions: { jsx: "react-jsx", lib: ["es2022", "dom"] } },
  );
  expect(sealed).toEqual(expect.arrayContaining(["Props.size", "Props.level"]));
  expect(sealed).not.toContain("ClientProps.size");
});

test("an enum that a generator wrote, as Prisma does, is kept", async () => {
  const { kept } = await migrateAndCompare({
    "src/client/enums.ts":
      '/* !!! This is code generated by Prisma. Do not edit directly. !!! */\nexport const Plan = { A: "A", B: "B" } as const;\nexport type Plan = (typeof Plan)[keyof typeof Plan];\n',
    "src/main.ts":
      'import { Plan } from "./client/enums";\nconst f = (plan: Plan) => plan === Plan.A;\nconsole.log(f(Plan.B));\n',
  });
  expect(kept).toEqual({ Plan: ["generated"] });
});

test("the events of a library's emitter stay plain", async () => {
  const { sealed } = await migrateAndCompare(
    `import { EventEmitter } from "node:events";
enum Level { Off, Warn }
const isOn = (level: Level): boolean => level === Level.Warn;
class Lamp extends EventEmitter<{ change: [Level] }> {}
new Lamp().on("change", (level) => console.log(isOn(level))).emit("change", Level.Warn);`,
    { usesPackages: true, compilerOptions: { types: ["node"] } },
  );
  expect(sealed).toContain("isOn.level");
});

test("props that are set or read on an element stay plain", async () => {
  const { sealed } = await migrateAndCompare(
    {
      "src/view.tsx": `import { cloneElement, type ReactElement } from "react";
        type Size = "s" | "l";
        const Tab = ({ given, read, own }: { given?: Size; read: Size; own: Size }) => <i>{String([given === "l", read, own])}</i>;
        const Tabs = ({ children }: { children: ReactElement<any> }) =>
          children.props.read === "l" ? cloneElement(children, { given: "l" }) : null;
        export const view = <Tabs><Tab read="l" own="s" /></Tabs>;`,
      "src/main.ts":
        'import { renderToStaticMarkup } from "react-dom/server";\nimport { view } from "./view";\nconsole.log(renderToStaticMarkup(view));\n',
    },
    { usesPackages: true, compilerOptions: { jsx: "react-jsx", lib: ["es2022", "dom"] } },
  );
  expect(sealed).toEqual(["Tab.own"]);
});
