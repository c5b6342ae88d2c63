// The parts of a carrier whose types are computed. Each program lists the slots that have to stay wire.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare, migrateSideBySide } from "./support/migrate.js";
import { MODEL } from "./support/model.js";

cleanUpAfterEach();

const PROGRAMS = [
  [
    "a class component among other children",
    `import React from "react"; import { renderToStaticMarkup } from "react-dom/server";
    class Old extends React.Component<{ light: Light }> { render() { return <b>{flip(this.props.light)}</b>; } }
    const Box = ({ children }: { children?: React.ReactNode }) => <p>{children}</p>;
    const ref = React.createRef<Old>();
    console.log(renderToStaticMarkup(<Box>a<Old ref={ref} light={lamp.light} /></Box>), ref.current);`,
    [],
  ],
  [
    "combineLatest",
    `import { BehaviorSubject, combineLatest, map } from "rxjs";
    const a = new BehaviorSubject<Lamp>(lamp); const b = new BehaviorSubject<Light>(Light.Green);
    combineLatest([a, b]).pipe(map(([one, light]) => flip(one.light) === light)).subscribe((x) => console.log(x));`,
    [],
  ],
  [
    "withLatestFrom",
    `import { BehaviorSubject, withLatestFrom, map } from "rxjs";
    const a = new BehaviorSubject<Lamp>(lamp); const b = new BehaviorSubject<Light>(Light.Green);
    a.pipe(withLatestFrom(b), map(([one, light]) => flip(one.light) === light)).subscribe((x) => console.log(x));`,
    [],
  ],
  [
    "merge",
    `import { Subject, merge, concat, of, from, forkJoin, map } from "rxjs";
    const a = new Subject<Lamp>();
    merge(a, of(lamp)).subscribe((x) => console.log(flip(x.light)));
    a.next(lamp);`,
    [],
  ],
  [
    "from and reduce",
    `import { from, map, reduce } from "rxjs";
    from([lamp]).pipe(map((one) => one.light), reduce((all: Light[], one) => [...all, one], [])).subscribe({ next: (x) => console.log(x.length), error: (e) => console.log(e) });`,
    [],
  ],
  [
    "forkJoin of an object",
    `import { forkJoin, of } from "rxjs";
    forkJoin({ one: of(lamp), n: of(1) }).subscribe(({ one }) => console.log(flip(one.light)));`,
    [],
  ],
  [
    "streams of cases",
    `import { BehaviorSubject, startWith, map, of, merge, combineLatest, forkJoin, EMPTY, NEVER } from "rxjs";
    const a = new BehaviorSubject<Light>(Light.Green);
    a.pipe(startWith(null)).subscribe((x) => console.log(x, x === null ? 5 : flip(x)));
    a.pipe(startWith(Light.Red), map(flip)).subscribe((x) => console.log(x));
    merge(a, EMPTY, of(Light.Red)).subscribe((x) => console.log(x + 1));
    combineLatest([a, of(5)]).subscribe((pair) => console.log(pair));
    forkJoin([1, 2].map((id) => of<Lamp>({ ...lamp, id }))).subscribe((all) => console.log(all.map((x) => flip(x.light))));`,
    [],
  ],
  [
    "streams of cases and other values",
    `import { BehaviorSubject, startWith, map, of, merge, combineLatest } from "rxjs";
    const a = new BehaviorSubject<Light>(Light.Green); const b = new BehaviorSubject<Light>(Light.Green); const c = new BehaviorSubject<Light>(Light.Green); const d = new BehaviorSubject<Light>(Light.Green);
    a.pipe(startWith("none")).subscribe((x) => console.log(x));
    merge(b, of(7)).subscribe((x) => console.log(x));
    combineLatest({ c }).subscribe((x) => console.log(x, flip(x.c)));
    const add = startWith<Light>(Light.Red); d.pipe(add).subscribe((x) => console.log(x));`,
    [],
  ],
  [
    "Angular's signals",
    `import "@angular/compiler"; import { Injectable, computed, signal, linkedSignal } from "@angular/core";
    class Store { private readonly held = signal<Lamp[]>([lamp]); readonly lamps = this.held.asReadonly(); readonly filter = signal(Light.Red);
     readonly shown = computed(() => this.lamps().filter((one) => one.light === this.filter())); readonly picked = linkedSignal(() => this.shown()[0]);
     pick(light: Light) { this.filter.set(light); } }
    const store = new Store(); store.pick(flip(Light.Green)); console.log(store.shown().length, store.picked().id);`,
    [],
  ],
  [
    "toSignal with a first value of its own type",
    `import "@angular/compiler"; import { toSignal } from "@angular/core/rxjs-interop"; import { Subject } from "rxjs";
    const start = { light: Light.Red, id: 1 };
    const s = toSignal(new Subject<Lamp>(), { manualCleanup: true, initialValue: start }); console.log(flip(s().light), s());`,
    [],
  ],
  [
    "Angular's emitter, also without a value",
    `import "@angular/compiler"; import { EventEmitter } from "@angular/core";
    const changed = new EventEmitter<Light>(); changed.subscribe((one) => console.log(one + 1, flip(one))); changed.emit(Light.Red); changed.emit(); changed.emit([lamp].find((l) => l.id > 5)?.light);`,
    [],
  ],
  [
    "an untyped observer",
    `import "@angular/compiler"; import { EventEmitter } from "@angular/core";
    const changed = new EventEmitter<Lamp>(); changed.subscribe({ next: (one: any) => console.log(one) }); changed.emit(lamp);`,
    ["Lamp.light"],
  ],
  [
    "useSyncExternalStore",
    `import { useSyncExternalStore } from "react"; import { renderToStaticMarkup } from "react-dom/server";
    const App = () => { const one = useSyncExternalStore(() => () => {}, () => lamp, () => lamp); return <b>{flip(one.light)}</b>; };
    console.log(renderToStaticMarkup(<App />));`,
    [],
  ],
  [
    "ComponentType",
    `import React, { type ComponentType } from "react"; import { renderToStaticMarkup } from "react-dom/server";
    interface Props { light: Light }
    class Old extends React.Component<{ light: Light }> { render() { return <b>{flip(this.props.light)}</b>; } }
    const views: Record<string, ComponentType<Props>> = { old: Old };
    const View = views.old;
    function withLog<P extends object>(Inner: ComponentType<P>) { return (props: P) => { console.log(props); return <Inner {...props} />; }; }
    const Bulb = withLog(({ one }: { one: Lamp }) => <i>{flip(one.light)}</i>);
    console.log(renderToStaticMarkup(<><View light={lamp.light} /><Bulb one={lamp} /></>));`,
    [],
  ],
  [
    "Reducer, and a function that makes the first state",
    `import React from "react"; import { renderToStaticMarkup } from "react-dom/server";
    type Action = { type: "add"; n: number } | { type: "reset" };
    interface State { n: number; last?: Action }
    const reducer: React.Reducer<State, Action> = (state, action) => { switch (action.type) { case "add": return { n: state.n + action.n, last: action }; default: return { n: 0 }; } };
    const Send = React.createContext<React.Dispatch<Action>>(() => {});
    const Child = () => { const send = React.useContext(Send); return <b onClick={() => send({ type: "reset" })} />; };
    const App = () => { const [state, send] = React.useReducer(reducer, 0, (n: number): State => ({ n })); if (!state.n) send({ type: "add", n: 2 }); return <Send.Provider value={send}>{state.n}<Child /></Send.Provider>; };
    console.log(renderToStaticMarkup(<App />));`,
    [],
  ],
  [
    "debounce",
    `import debounce from "lodash/debounce.js";
    const show = debounce((one: Lamp) => console.log(flip(one.light)), 0, { leading: true }); show(lamp);`,
    [],
  ],
  [
    "lodash's shorthand for a comparison",
    `import _ from "lodash";
    console.log(Object.keys(_.groupBy([lamp], ["light", Light.Red])), _.sortBy([lamp, { light: Light.Green, id: 0 }], "light")[0].id);`,
    ["Lamp.light"],
  ],
  [
    "matchers that go by identity",
    `import { expect } from "expect";
    const lamps: Lamp[] = [lamp];
    expect(lamp).toBeDefined(); expect(lamps).toHaveLength(1); expect(lamp).not.toBeNull(); expect(lamp).toBeTruthy(); expect(lamp.light).toBeDefined();
    expect(lamps.map((one) => one.light)).toEqual([Light.Red]); expect(lamps).toContain(lamp); expect(lamps[0]).toBe(lamp); expect(lamps.map((one) => one.light)).toContain(Light.Red);
    console.log(flip(lamp.light));`,
    [],
  ],
  [
    "resolves",
    `import { expect } from "expect";
    const lamps: Lamp[] = [lamp];
    expect(lamp).toBeDefined(); expect(lamps).toHaveLength(1); expect(lamp).not.toBeNull(); expect(lamp).toBeTruthy(); expect(lamp.light).toBeDefined();
    expect(lamps).toEqual([lamp]); expect(lamp).not.toEqual(undefined);
    const get = async () => lamp; export const done = expect(get()).resolves.toEqual({ light: Light.Red, id: 1 });
    expect(() => flip(Light.Red)).not.toThrow();
    console.log(flip(lamp.light));`,
    [],
  ],
  [
    "the body of axios's post",
    `import axios from "axios";
    const http = axios.create({ adapter: async (config) => ({ data: config.data, status: 200, statusText: "", headers: {}, config }) });
    async function save(one: Lamp): Promise<Lamp> { const reply = await http.post<Lamp>("/l", one); return reply.data; }
    export const done = save(lamp).then((x) => console.log(flip(x.light)));`,
    [],
  ],
  [
    "items in a request's body, which axios reads later",
    `import axios from "axios";
    const http = axios.create({ adapter: async (config) => ({ data: config.data, status: 200, statusText: "", headers: {}, config }) });
    http.interceptors.request.use(async (config) => config);
    const order = { lamps: [lamp] };
    export const done = http.post<unknown>("/l", order).then(({ data }) => console.log(data));
    lamp.light = flip(lamp.light);`,
    ["Lamp.light"],
  ],
  [
    "ComponentProps",
    `import React, { type ComponentProps, type FC, memo } from "react"; import { renderToStaticMarkup } from "react-dom/server";
    const Bulb: FC<{ light: Light }> = ({ light }) => <i>{flip(light)}</i>; const Held = memo(Bulb);
    const Framed = ({ size, ...props }: React.ComponentPropsWithoutRef<typeof Bulb> & { size: number }) => <Bulb {...props} />;
    const Either = (props: Pick<ComponentProps<typeof Held>, "light"> & { other: ComponentProps<typeof Bulb>["light"] }) => <Held light={props.light || props.other} />;
    console.log(renderToStaticMarkup(<><Framed light={lamp.light} size={1} /><Either light={Light.Red} other={Light.Green} /></>));`,
    [],
  ],
  [
    "a predicate with results of several types",
    `type Step = { kind: "stop" } | { kind: "go"; far: number }; const steps: Step[] = [{ kind: "stop" }, { kind: "go", far: 1 }];
    console.log(steps.filter((step) => { if (lamp.id > 1) return step.kind === "go"; return step; }).length);
    console.log([lamp].some((one) => { if (one.id > 1) return true; return one.light; }));`,
    [],
  ],
  [
    "a reduction that starts with a member",
    `const last = [lamp].reduce((most, one) => (one.light > most ? one.light : most), Light.Red); console.log(flip(last));`,
    [],
  ],
  [
    "the other ways to join and delay streams",
    `import { bufferCount, concat, concatWith, mergeWith, of, race, raceWith, timeout, zip, zipWith } from "rxjs";
    const a = of(lamp); const show = (one: Lamp) => console.log(flip(one.light));
    zip(a, a).subscribe(([one]) => show(one)); a.pipe(zipWith(a)).subscribe(([, one]) => show(one)); race(a, a).subscribe(show);
    concat(a, a).pipe(timeout(1000), bufferCount(2)).subscribe((both) => show(both[1]));
    a.pipe(mergeWith(a), concatWith(a), raceWith(a)).subscribe(show);`,
    [],
  ],
  [
    "lodash's orders and differences",
    `import _ from "lodash";
    const lamps: Lamp[] = [lamp, { light: Light.Green, id: 2 }]; const lights: Light[] = [Light.Red, Light.Green];
    console.log(_.orderBy(lamps, (one) => one.light, "desc")[0].id, _.orderBy(lamps, "light", "desc")[0].id, _.minBy(lamps, (one) => one.light)?.id);
    console.log(_.without(lights, Light.Red).length); _.throttle((one: Lamp) => console.log(flip(one.light)), 0)(lamp);`,
    [],
  ],
  ...["new EventEmitter<{ changed: [Lamp] }>()", "new (class extends EventEmitter<{ changed: [Lamp] }> {})()"].flatMap(
    (made) =>
      ["EventEmitter<any>", '{ on(name: "changed", listener: (one: any) => void): unknown }'].map((wider) => [
        `${made} as ${wider}`,
        `import { EventEmitter } from "eventemitter3";
      const lamps = ${made}; const tap = (source: ${wider}) => source.on("changed", (one: any) => console.log(one.light === 0));
      tap(lamps); lamps.emit("changed", lamp);`,
        ["Lamp.light"],
      ]),
  ),
  [
    "an element whose props are listed",
    `import React from "react"; import { renderToStaticMarkup } from "react-dom/server";
    const Bulb = (props: Lamp) => <i>{flip(props.light)}</i>;
    const Kinds = ({ children: { props } }: { children: React.ReactElement<object> }) => Object.values(props).map((one) => typeof one);
    console.log(renderToStaticMarkup(<Kinds><Bulb {...lamp} /></Kinds>));`,
    ["Lamp.light"],
  ],
  [
    "an element that is cloned with untyped props",
    `import React from "react"; import { renderToStaticMarkup } from "react-dom/server";
    const Bulb = (props: Lamp) => <i>{flip(props.light)}</i>;
    console.log(renderToStaticMarkup(React.cloneElement(<Bulb {...lamp} />, JSON.parse('{"light":0}'))));`,
    ["Lamp.light"],
  ],
  [
    "an emitter's chained calls",
    `import { EventEmitter, once } from "node:events";
    interface Events { changed: [one: Lamp]; error: [Error] }
    class Lamps extends EventEmitter<Events> { constructor() { super(); } set(one: Lamp): boolean { return this.emit("changed", one); } }
    const lamps = new Lamps(); const handler = (one: Lamp) => console.log(flip(one.light));
    lamps.on("changed", handler).on("error", (e) => console.log(e.message)); lamps.set(lamp); lamps.off("changed", handler); lamps.removeAllListeners();`,
    [],
  ],
  [
    "props beside those of an element",
    `import React, { lazy, createElement, type JSX } from "react"; import { renderToStaticMarkup } from "react-dom/server";
    type Props = React.PropsWithChildren<{ one: Lamp }> & React.ComponentPropsWithoutRef<"div">;
    function Card({ one, children, ...rest }: Props): JSX.Element { return <div {...rest} style={{ order: one.light }}>{children}{flip(one.light)}</div>; }
    class Boundary extends React.PureComponent<{ one: Lamp }, { light: Light }> { constructor(props: { one: Lamp }) { super(props); this.state = { light: props.one.light }; }
     componentDidUpdate(before: Readonly<{ one: Lamp }>) { if (before.one.light !== this.props.one.light) this.setState({ light: this.props.one.light }); } render() { return <Card one={this.props.one} id="a">{this.state.light}</Card>; } }
    console.log(renderToStaticMarkup(<Boundary one={lamp} />));`,
    [],
  ],
];

test("carriers hand on cases", async () => {
  const wire = await migrateSideBySide(
    PROGRAMS.map(([, program]) => `${MODEL}${program}\n`),
    {
      compilerOptions: { jsx: "react-jsx", lib: ["es2022", "dom"], types: ["node"] },
      usesPackages: true,
    },
  );
  expect(PROGRAMS.map(([name], index) => [name, wire[index]])).toEqual(
    PROGRAMS.map(([name, , slots]) => [name, slots]),
  );
});

test.each([
  [
    "relations, conditions and listeners",
    `import "reflect-metadata";
    import { BaseEntity, BeforeInsert, Column, CreateDateColumn, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn, Not, IsNull, type Relation } from "typeorm";
    enum Role { Admin = "admin", Guest = "guest" }
    @Entity() class Team { @PrimaryGeneratedColumn() id!: number; @OneToMany(() => User, (user) => user.team) users!: Relation<User>[]; }
    @Entity() class User { @PrimaryGeneratedColumn() id!: number;
      @Column({ type: "simple-enum", enum: Role, default: Role.Guest }) role!: Role;
      @Column({ type: "varchar", nullable: true }) last!: Role | null;
      @ManyToOne(() => Team, (team) => team.users) team!: Relation<Team>;
      @BeforeInsert() touch() { this.last ??= this.role; } }
    const can = (role: Role) => role === Role.Admin;
    export const done = (async () => { const source = await new DataSource({ type: "sqljs", entities: [User, Team], synchronize: true }).initialize();
     const team = await source.manager.save(new Team()); const user = new User(); user.role = Role.Admin; user.team = team; await source.manager.save(user);
     const users = source.getRepository(User);
     const all = await users.find({ where: [{ role: Role.Admin }, { last: Not(IsNull()) }], relations: { team: true } });
     const teams = await source.getRepository(Team).find({ where: { users: { role: Role.Admin } }, relations: ["users"] });
     console.log(all.map((one) => can(one.role)), JSON.stringify([all, teams]), await source.query("select sql from sqlite_master"));
    })();`,
    ["User.role", "User.last"],
  ],
  [
    "plain rows and query builders",
    `import "reflect-metadata";
    import { Column, DataSource, Entity, PrimaryGeneratedColumn, type Repository } from "typeorm";
    enum Role { Admin = "admin", Guest = "guest" }
    @Entity() class User { @PrimaryGeneratedColumn() id!: number; @Column("text") role!: Role; }
    class Service { constructor(private readonly users: Repository<User>) {}
     async add(role: Role) { return this.users.save({ role }); }
     async by(role: Role): Promise<User[]> { return this.users.createQueryBuilder("u").where("u.role IN (:...roles)", { roles: [role] }).orderBy("u.id").getMany(); }
     async promote(id: number) { await this.users.createQueryBuilder().update().set({ role: Role.Admin }).where({ id }).execute(); }
     async put(role: Role) { await this.users.upsert({ id: 1, role }, ["id"]); } }
    export const done = (async () => { const source = await new DataSource({ type: "sqljs", entities: [User], synchronize: true }).initialize();
     const s = new Service(source.getRepository(User)); await s.add(Role.Guest); await s.put(Role.Guest); await s.promote(1);
     await source.transaction(async (m) => { await m.save(User, { role: Role.Guest }); });
     console.log((await s.by(Role.Admin)).map((u) => u.role === Role.Admin), await source.query("select * from user"));
    })();`,
    ["User.role"],
  ],
  [
    "an active record",
    `import "reflect-metadata";
    import { BaseEntity, Column, DataSource, Entity, PrimaryGeneratedColumn } from "typeorm";
    enum Role { Admin = "admin", Guest = "guest" }
    @Entity() class User extends BaseEntity { @PrimaryGeneratedColumn() id!: number; @Column("text") role!: Role; }
    const can = (role: Role) => role === Role.Admin;
    export const done = (async () => { const source = await new DataSource({ type: "sqljs", entities: [User], synchronize: true }).initialize();
     const user = new User(); user.role = Role.Admin; await user.save();
     console.log((await User.findBy({ role: Role.Admin })).map((u) => can(u.role)));
    })();`,
    ["User.role"],
  ],
  [
    "a repository's subclass",
    `import "reflect-metadata";
    import { Column, DataSource, Entity, PrimaryGeneratedColumn, Repository } from "typeorm";
    enum Role { Admin, Guest }
    @Entity() class User { @PrimaryGeneratedColumn() id!: number; @Column("integer") role!: Role; }
    interface Draft { role: Role }
    class Users extends Repository<User> { add(drafts: Draft[]) { return this.save(drafts); } }
    export const done = (async () => { const source = await new DataSource({ type: "sqljs", entities: [User], synchronize: true }).initialize();
     const users = new Users(User, source.manager); const [saved] = await users.add([{ role: Role.Guest }]);
     const more = await users.save([{ role: Role.Admin }, { role: Role.Guest }]); const one = await source.manager.save(User, { role: Role.Admin });
     await source.createQueryBuilder().insert().into(User).values({ role: Role.Guest }).execute();
     console.log(saved, more, one, one.role === Role.Admin, await source.query("select * from user"));
    })();`,
    [],
  ],
])("TypeORM: %s", async (_, program, columns) => {
  const { sealed } = await migrateAndCompare(program, {
    compilerOptions: {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      types: ["node"],
    },
    usesPackages: true,
  });
  expect(sealed.filter((name) => /^User\.(role|last)$/.test(name))).toEqual(columns);
});

test("a request that the config lists as a sink gets a plain copy, and its reply is still revived", async () => {
  const { sealed } = await migrateAndCompare(
    {
      "sealify.config.json": '{ "sinks": ["http.post"] }',
      "src/main.ts":
        MODEL +
        `import "@angular/compiler"; import { HttpClient, HttpResponse, HttpParams } from "@angular/common/http"; import { of, map, firstValueFrom, catchError, type Observable, shareReplay } from "rxjs";
    const client = new HttpClient({ handle: (req) => { console.log(req.serializeBody(), req.urlWithParams); return of(new HttpResponse({ body: JSON.parse('{"light":1,"id":2}') })); } });
    class Api { constructor(private http: HttpClient) {}
     save(one: Lamp): Observable<Lamp> { return this.http.post<Lamp>("/l", one).pipe(catchError(() => of(one))); }
     get(light: Light) { return firstValueFrom(this.http.get<Lamp>("/l", { params: { light } })); } }
    const api = new Api(client); api.save(lamp).subscribe((x) => console.log(flip(x.light)));
    export const done = api.get(Light.Red).then((x) => console.log(flip(x.light)));`,
    },
    { compilerOptions: { lib: ["es2022", "dom"] }, usesPackages: true },
  );
  expect(sealed).toContain("Lamp.light");
});

test("a reply that an interceptor caches is not copied", async () => {
  const { sealed } = await migrateAndCompare(
    `import "@angular/compiler"; import { HttpClient, type HttpInterceptorFn, HttpResponse } from "@angular/common/http"; import { of } from "rxjs";
    ${MODEL}const cached = new HttpResponse({ body: JSON.parse('{"light":1,"id":2}') });
    const intercept: HttpInterceptorFn = () => of(cached);
    const client = new HttpClient({ handle: (request) => intercept(request, () => of()) });
    for (const _ of [1, 2]) client.get<Lamp>("/l").subscribe((one) => console.log(one.id++, flip(one.light)));`,
    { compilerOptions: { lib: ["es2022", "dom"] }, usesPackages: true },
  );
  expect(sealed).not.toContain("Lamp.light");
});
