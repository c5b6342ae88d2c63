// Each library of the table of facts is run, before and after a migration.
import http from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { MODEL } from "./support/model.js";

cleanUpAfterEach();

const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true, useDefineForClassFields: false };
const NODE = { types: ["node"] };

const servers = {};
beforeAll(async () => {
  const [{ PGlite }, { PGLiteSocketServer }] = await Promise.all([
    import("@electric-sql/pglite"),
    import("@electric-sql/pglite-socket"),
  ]);
  servers.web = http.createServer((_, response) =>
    response.setHeader("content-type", "application/json").end('[{"light":1,"id":2}]'),
  );
  await new Promise((resolve) => servers.web.listen(0, "127.0.0.1", resolve));
  servers.database = await PGlite.create();
  servers.socket = new PGLiteSocketServer({ db: servers.database, host: "127.0.0.1", port: 0, maxConnections: 8 });
  await servers.socket.start();
  process.env.WEB = `http://127.0.0.1:${servers.web.address().port}`;
  process.env.DATABASE = `postgres://postgres@${servers.socket.getServerConn()}/postgres`;
}, 120_000);
afterAll(async () => {
  servers.web.close();
  await servers.socket.stop();
  await servers.database.close();
});

const shows = (rows) => `console.log(${rows}.map((one) => flip(one.light)), JSON.stringify(${rows}))`;
const later = (body) => `export const done = (async () => { ${body} })();`;
const QUERY = '"select 1 as light, 2 as id"';
const listens = (make, emit = "events.emit('changed', lamp, Light.Green)") => `${make}
  events.on("changed", (one) => console.log(flip(one.light)));
  ${emit};`;

test.each([
  [
    "node",
    'import { EventEmitter } from "node:events"; import assert from "node:assert";',
    `${listens("class Lamps extends EventEmitter<{ changed: [lamp: Lamp, light: Light] }> {} const events = new Lamps();")} assert.deepStrictEqual(lamp, { light: 0, id: 1 });`,
    NODE,
  ],
  [
    "eventemitter3",
    'import { EventEmitter } from "eventemitter3";',
    listens("const events = new EventEmitter<{ changed: (lamp: Lamp, light: Light) => void }>();"),
  ],
  [
    "mitt",
    'import mitt from "mitt";',
    listens("const events = mitt<{ changed: Lamp }>();", "events.emit('changed', lamp)"),
  ],
  [
    "lodash",
    'import _ from "lodash";',
    "console.log(_.chunk([lamp], 1)[0].map((one) => flip(one.light)), Object.keys(_.groupBy([lamp], (one) => one.light)), _.isEqual(lamp, { light: 0, id: 1 }));",
  ],
  [
    "expect and chai",
    'import { expect } from "expect"; import { assert } from "chai";',
    "expect(lamp).toEqual({ light: Light.Red, id: 1 }); expect(lamp.light).toBe(Light.Red); expect(lamp).toMatchObject({ light: 0 }); assert.deepEqual<unknown>(lamp, { light: 0, id: 1 }); console.log(1);",
    NODE,
  ],
  [
    "rxjs",
    'import { BehaviorSubject, type Observable, catchError, distinctUntilChanged, filter, map, of, switchMap } from "rxjs";',
    `const lamps = new BehaviorSubject<Lamp>(lamp);
    const lights: Observable<Light> = lamps.pipe(switchMap((one) => of(one)), map((one) => one.light), distinctUntilChanged());
    lights.pipe(filter((light) => light !== Light.Green), catchError(() => of(Light.Green))).subscribe((light) => console.log(Light[light]));
    lamps.pipe(map((one) => one.id), filter(Boolean)).subscribe((id) => console.log(id));
    lamps.next({ ...lamps.getValue(), light: flip(lamps.value.light) });`,
  ],
  [
    "angular",
    'import "@angular/compiler"; import { computed, signal } from "@angular/core"; import { HttpClient, HttpResponse } from "@angular/common/http"; import { of } from "rxjs";',
    `const held = signal<Lamp>(lamp);
    const light = computed(() => flip(held().light));
    held.update((one) => ({ ...one, light: Light.Green }));
    console.log(light());
    const client = new HttpClient({ handle: () => of(new HttpResponse({ body: JSON.parse('[{"light":1,"id":2}]') })) });
    client.get<Lamp[]>("/lamps").subscribe((rows) => ${shows("rows")});`,
    { lib: ["es2022", "dom"] },
  ],
  [
    "axios",
    'import axios from "axios";',
    later(`const { data } = await axios.get<Lamp[]>(process.env.WEB!, { proxy: false }); ${shows("data")};`),
    NODE,
  ],
  [
    "ky",
    'import ky from "ky";',
    later(`const rows = await ky(process.env.WEB!).json<Lamp[]>(); ${shows("rows")};`),
    { ...NODE, lib: ["es2022", "dom"] },
  ],
  [
    "web",
    "",
    later(
      `const rows = (await (await fetch(process.env.WEB!)).json()) as Lamp[]; ${shows("rows")}; console.log(structuredClone(lamp));`,
    ),
    NODE,
  ],
  [
    "pg",
    'import { Client } from "pg";',
    later(
      `const client = new Client(process.env.DATABASE); await client.connect(); const { rows } = await client.query<Lamp>(${QUERY}); await client.end(); ${shows("rows")};`,
    ),
    NODE,
  ],
  [
    "knex",
    'import { knex } from "knex";',
    later(
      `const db = knex({ client: "pg", connection: process.env.DATABASE }); const { rows } = await db.raw<{ rows: Lamp[] }>(${QUERY}); await db.destroy(); ${shows("rows")};`,
    ),
    NODE,
  ],
  [
    "kysely",
    'import { CompiledQuery, Kysely, PostgresDialect } from "kysely"; import { Pool } from "pg";',
    later(
      `const db = new Kysely({ dialect: new PostgresDialect({ pool: new Pool({ connectionString: process.env.DATABASE }) }) }); const { rows } = await db.executeQuery<Lamp>(CompiledQuery.raw(${QUERY})); await db.destroy(); ${shows("rows")};`,
    ),
    NODE,
  ],
  [
    "express",
    'import express from "express"; import type { AddressInfo } from "node:net";',
    later(`const app = express().get("/one", (_, response) => void response.json(lamp)).get("/light", (_, response) => void response.send([lamp.light]));
      const server = app.listen(0, "127.0.0.1"); await new Promise((ready) => server.on("listening", ready));
      for (const name of ["one", "light"]) console.log(await (await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}/\${name}\`)).text());
      server.closeAllConnections(); server.close();`),
    NODE,
  ],
  [
    "reflect-metadata",
    'import "reflect-metadata";',
    'const label = (text: string) => Reflect.metadata("label", text); class Box { @label("a") lamp: Lamp = lamp; } console.log(Reflect.getMetadata("label", Box.prototype, "lamp"), flip(new Box().lamp.light));',
    DECORATORS,
  ],
])("%s", async (_, imports, program, compilerOptions) => {
  const { sealed } = await migrateAndCompare(`${imports}\n${MODEL}${program}\n`, {
    compilerOptions,
    usesPackages: true,
  });
  expect(sealed).toContain("Lamp.light");
});

test("react", async () => {
  const { sealed } = await migrateAndCompare(
    {
      "src/main.ts": 'import "./app";',
      "src/app.tsx": `import { Component, type FC, createContext, forwardRef, memo, useCallback, useContext, useMemo, useReducer, useRef, useState } from "react";
      import { renderToStaticMarkup } from "react-dom/server";
      ${MODEL}const Lamps = createContext<Lamp>(lamp);
      const Bulb: FC<{ shown: Light }> = ({ shown }) => <b key={shown} data-light={shown}>{shown}</b>;
      const Held = memo(forwardRef<HTMLElement, { one: Lamp }>(({ one }, ref) => <i ref={ref}><Bulb shown={one.light} /></i>));
      class Old extends Component<{ start: Light }, { now: Light }> {
        state: { now: Light } = { now: this.props.start };
        UNSAFE_componentWillMount() { this.setState(({ now }) => ({ now: flip(now) })); }
        render() { return this.state.now ? "on" : "off"; }
      }
      function App() {
        const [light, setLight] = useState(Light.Red);
        const [one, send] = useReducer((state: Lamp, next: Light): Lamp => ({ ...state, light: next }), useContext(Lamps));
        const last = useRef<Lamp>(one);
        const turn = useCallback((next: Light) => { setLight((old) => flip(old)); send(next); }, [light]);
        if (!light) turn(Light.Green);
        return <><Held one={useMemo(() => last.current, [one])} /><Held one={one} /><Old start={light} /></>;
      }
      console.log(renderToStaticMarkup(<Lamps.Provider value={lamp}><App /></Lamps.Provider>));`,
    },
    { compilerOptions: { jsx: "react-jsx", lib: ["es2022", "dom"] }, usesPackages: true },
  );
  expect(sealed).toEqual(expect.arrayContaining(["Lamp.light", "Bulb.shown", "Old.start", "Old.now", "App.turn.next"]));
});

test("typeorm", async () => {
  const { sealed, report } = await migrateAndCompare(
    `import "reflect-metadata";
    import { Column, DataSource, Entity, type FindOptionsOrder, In, PrimaryColumn } from "typeorm";
    ${MODEL}@Entity() class Row {
      @PrimaryColumn() id!: number;
      @Column({ default: Light.Green }) light!: Light;
      @Column({ type: "integer", transformer: { to: (n) => n, from: (n) => n }, nullable: true }) mapped?: Light;
    }
    ${later(`const source = await new DataSource({ type: "sqljs", entities: [Row], synchronize: true }).initialize();
      const rows = source.getRepository(Row);
      await rows.save([rows.create({ id: 1 }), rows.create({ id: 2, light: Light.Red })]);
      await rows.update({ id: 1 }, { light: flip(Light.Red) });
      const order: FindOptionsOrder<Row> = { light: "DESC" };
      order.light = "ASC";
      const found = await rows.find({ where: { light: In([Light.Red, Light.Green]) }, order });
      ${shows("found")};
      let query = rows.createQueryBuilder("row");
      query = query.where("row.light = :light", { light: found[0].light });
      console.log(await query.getCount());
      console.log(await source.query("select sql from sqlite_master"), await source.query("select * from row"));`)}`,
    { compilerOptions: { ...DECORATORS, ...NODE }, usesPackages: true },
  );
  expect(sealed).toContain("Row.light");
  expect(report.candidates[0].wireSlots).toMatchObject([{ name: "Row.mapped", cause: { id: "mapped-column" } }]);
});

test("a reply stays plain where middleware replaces `json`", async () => {
  const { sealed } = await migrateAndCompare(
    `import express from "express";
    ${MODEL}const response: express.Response = Object.create(express.response);
    response.json = (body) => ((body.id = 2), response);
    response.json(lamp);
    console.log(lamp.id, flip(lamp.light));`,
    { compilerOptions: NODE, usesPackages: true },
  );
  expect(sealed).not.toContain("Lamp.light");
});

test.each([
  [
    "a subscriber",
    `import { EventSubscriber, type InsertEvent } from "typeorm";
    @EventSubscriber() class Audit { beforeInsert({ entity }: InsertEvent<any>) { console.log(entity.light === 0); } }`,
    "",
  ],
  [
    "a repository by its name",
    "class Audit {}",
    'console.log((await source.getRepository("Row").find())[0].light === 0);',
  ],
  [
    "what the database filled in",
    "class Audit {}",
    "const { generatedMaps } = await rows.insert({ id: 2 }); console.log(generatedMaps[0].light === 1);",
  ],
])("a column stays plain where entities come without their type: %s", async (_, audit, use) => {
  const { sealed } = await migrateAndCompare(
    `import { Column, DataSource, Entity, PrimaryColumn } from "typeorm";
    ${MODEL}@Entity() class Row { @PrimaryColumn("int") id!: number; @Column("int", { default: 1 }) light!: Light; }
    ${audit}
    ${later(`const source = await new DataSource({ type: "sqljs", entities: [Row], subscribers: [Audit], synchronize: true }).initialize();
      const rows = source.getRepository(Row);
      await rows.save(rows.create({ id: 1, light: Light.Red })); ${use}`)}`,
    { compilerOptions: { ...DECORATORS, ...NODE }, usesPackages: true },
  );
  expect(sealed).toContain("flip.light");
  expect(sealed).not.toContain("Row.light");
});
