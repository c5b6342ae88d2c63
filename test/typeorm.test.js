// Each use of a sealed column, run on both lines of TypeORM. The programs print every statement with its parameters.
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { scan } from "../dist/src/api.js";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";
import { createProject } from "./support/project.js";

cleanUpAfterEach();
// Every version keeps its entities in this one global, as an instance of its own class.
const forgetEntities = () => void delete globalThis.typeormMetadataArgsStorage;
beforeEach(forgetEntities);
afterAll(forgetEntities);

const OPTIONS = {
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
  types: ["node"],
};
const DRIVERS = { sqlite: 'type: "sqljs"', postgres: 'type: "postgres", url: process.env.ORM_DATABASE!, poolSize: 1' };

let database, socket;
beforeAll(async () => {
  database = await PGlite.create();
  socket = new PGLiteSocketServer({ db: database, host: "127.0.0.1", port: 0, maxConnections: 8 });
  await socket.start();
  process.env.ORM_DATABASE = `postgres://postgres@${socket.getServerConn()}/postgres`;
}, 120_000);
afterAll(async () => {
  await socket.stop();
  await database.close();
});

const program = (orm, driver, entities, body) => `import "reflect-metadata";
import { Any, BaseEntity, Column, DataSource, DeleteDateColumn, Entity, Equal, type FindOptionsWhere, In, IsNull, JoinColumn as Joined, ManyToOne, MoreThan, Not, ObjectIdColumn, PrimaryColumn, SimpleConsoleLogger, VersionColumn } from "${orm}";
enum Stage { Queued = "queued", Running = "running", Done = "done" }
enum Rank { Low, High }
const isDone = (stage: Stage) => stage === Stage.Done;
const isHigh = (rank: Rank | null) => rank === Rank.High;
${entities}
let isOpen = false;
class Log extends SimpleConsoleLogger { override logQuery(text: string, given?: any) { if (isOpen) console.log(text, given); } }
export const done = (async () => {
  const source = await new DataSource({ ${DRIVERS[driver]}, entities: [${entities.match(/(?<=class )\w+/g)}], synchronize: true, dropSchema: true, logger: new Log() }).initialize();
  const { manager } = source;
  isOpen = true;
  try { ${body} } finally { await source.destroy(); }
})();`;

const JOB = `@Entity() class Job extends BaseEntity {
  @PrimaryColumn("int") id!: number;
  @VersionColumn() version!: number;
  @DeleteDateColumn() gone?: Date;
  @Column({ default: Stage.Queued }) stage!: Stage;
  @Column({ type: "simple-enum", enum: Stage, default: Stage.Done }) goal!: Stage;
  @Column("int", { nullable: true }) rank!: Rank | null;
  @Column({ type: "simple-enum", enum: Rank, default: Rank.High }) level!: Rank;
}`;
const PICKS = ["find", "findOne", "findOneOrFail", "findAndCount", "count", "exists"];
const PICKS_BY = ["findBy", "findOneBy", "findOneByOrFail", "findAndCountBy", "countBy", "existsBy"];
const LIST = "{ stage: In([Stage.Queued, Stage.Done]) }";
const searches = (receiver, first = "", lacks = /^$/) =>
  [...PICKS.map((name) => [name, `{ where: ${LIST} }`]), ...PICKS_BY.map((name) => [name, LIST])]
    .filter(([name]) => !lacks.test(name))
    .map(([name, given]) => `console.log(JSON.stringify(await ${receiver}.${name}(${first}${given})));`)
    .join("\n");
const USES = `const jobs = source.getRepository(Job);
  const show = (job: Job) => console.log(isDone(job.stage), isDone(job.goal), isHigh(job.rank), isHigh(job.level));
  const job = await jobs.save(jobs.create({ id: 1, rank: Rank.Low }));
  show(job);
  await jobs.save(job);
  await manager.save(jobs.merge(job, { stage: Stage.Done, rank: null }));
  job.rank = Rank.High;
  await job.save();
  await job.reload();
  show(job);
  await jobs.insert([{ id: 2, stage: Stage.Running }, { id: 3 }]);
  await manager.insert(Job, { id: 4, rank: Rank.Low });
  await jobs.upsert({ id: 4, stage: Stage.Done }, ["id"]);
  await manager.upsert(Job, { id: 5, stage: Stage.Running }, ["id"]);
  await jobs.createQueryBuilder().insert().values({ id: 6, stage: Stage.Done }).execute();
  ${searches("jobs")}
  ${searches("manager", "Job, ")}
  ${searches("Job", "", /AndCount|exists/)}
  console.log(await jobs.countBy([{ stage: Not(In([Stage.Done])) }, { rank: Equal(Rank.Low), goal: Not(Stage.Done) }, { rank: Not(IsNull()) }]));
  const where: FindOptionsWhere<Job> = { stage: Not(In([job.stage, Stage.Queued])) };
  await jobs.update(where, { rank: Rank.High });
  console.log(await jobs.countBy(where));
  await manager.update(Job, { stage: Equal(Stage.Running) }, { goal: Stage.Running });
  await Job.update({ stage: In([Stage.Queued]) }, { goal: Stage.Queued });
  await jobs.createQueryBuilder().update().set({ stage: Stage.Queued }).where({ id: 6, stage: In([job.stage]) }).execute();
  (await jobs.createQueryBuilder("job").where({ goal: Stage.Done }).orderBy("job.id").getMany()).forEach(show);
  await jobs.delete({ id: 2, stage: Not(Stage.Running) });
  await manager.delete(Job, { stage: In([Stage.Running]), id: 5 });
  await Job.delete({ rank: Rank.Low });
  const query = jobs.createQueryBuilder("job").where({ id: 1 });
  [(await query.getOne())!, await query.getOneOrFail(), ...(await query.getManyAndCount())[0]].forEach(show);
  await jobs.remove(job);
  await manager.remove(await Job.create({ id: 7, stage: Stage.Done }).save());
  await (await manager.save(manager.merge(Job, manager.create(Job, { id: 8 }), { goal: Stage.Queued }))).remove();
  show(await jobs.softRemove(await jobs.save(jobs.create({ id: 9 }))));
  show(await manager.softRemove(await jobs.save(jobs.create({ id: 10 }))));
  (await jobs.find({ order: { id: "ASC" } })).forEach(show);`;

const wireIn = ({ candidates }) =>
  Object.fromEntries(candidates.flatMap(({ wireSlots }) => wireSlots.map(({ name, cause }) => [name, cause.id])));
const migrated = (...parts) => migrateAndCompare(program(...parts), { compilerOptions: OPTIONS, usesPackages: true });

describe.each(["typeorm", "typeorm-1"])("%s", (orm) => {
  test.each(Object.keys(DRIVERS))("sends the same statements to %s", async (driver) => {
    const { sealed, report } = await migrated(orm, driver, JOB, USES);
    expect(wireIn(report)).toEqual(orm === "typeorm" ? { "Job.level": "untested-column" } : {});
    expect(sealed).toEqual(expect.arrayContaining(["Job.stage", "Job.goal", "Job.rank"]));
  });

  test("leaves a column plain where values go past its transformer", async () => {
    const { sealed, report } = await migrated(
      orm,
      "postgres",
      `@Entity() class Plan { @PrimaryColumn("int") id!: number; @Column("text", { unique: true }) code!: Stage; @Column("enum", { enum: Rank }) rank!: Rank; }
      @Entity() class Account {
        @PrimaryColumn("int") id!: number;
        @Column("text", { name: "first_code" }) first!: Stage;
        @Column("text") nextCode!: Stage;
        @Column("simple-json") packed!: Stage;
        @ManyToOne(() => Plan) @Joined({ name: "first_code", referencedColumnName: "code" }) plan!: Plan;
        @ManyToOne(() => Plan) @Joined({ referencedColumnName: "code" }) next!: Plan;
      }
      @Entity() class Note { @PrimaryColumn("int") id!: number; @Column({ default: Stage.Done }) filled!: Stage; @Column() given!: Stage; }
      @Entity() class Memo { @PrimaryColumn("int") id!: number; @Column({ default: Stage.Done }) hidden!: Stage; }
      @Entity() class Odd { @PrimaryColumn("int") id!: number; @Column("int") size!: Rank; @Column("text") step!: Stage; }`,
      `const plan = await manager.save(manager.create(Plan, { id: 1, code: Stage.Done, rank: Rank.High }));
      await manager.save(plan);
      const account = await manager.save(manager.create(Account, { id: 1, plan, next: plan, packed: Stage.Done }));
      console.log(isDone(account.first), isDone(account.nextCode), isHigh((await manager.findOneByOrFail(Plan, { rank: Rank.High })).rank));
      const note = manager.create(Note, { id: 1, filled: Stage.Done, given: Stage.Done });
      await manager.insert(Note, note);
      console.log(isDone(note.filled), isDone(note.given));
      const draft = { id: 1 };
      await manager.save(Memo, draft);
      console.log(draft);
      await manager.insert(Odd, { id: 1, size: Rank.High, step: Stage.Done });
      console.log(await manager.countBy(Odd, { size: MoreThan(Rank.Low), step: Any([Stage.Done]) }));`,
    );
    const unmapped = ["Plan.code", "Account.first", "Account.nextCode", "Note.filled", "Memo.hidden"];
    expect(wireIn(report)).toMatchObject({
      ...Object.fromEntries(unmapped.map((name) => [name, "unmapped-column"])),
      "Account.packed": "untested-column",
    });
    expect(sealed).toEqual(expect.arrayContaining(["Plan.rank", "Note.given"]));
  });
});

test.each([
  ["1.1.4", "", undefined],
  ["0.2.45", "", "untested-column"],
  ["2.0.0", "", "untested-column"],
  ["1.1.4", "@ObjectIdColumn() id!: string;", "unmapped-column"],
])("a column of version %s beside `%s` is wire for: %s", (version, more, cause) => {
  const dir = createProject(
    {
      "node_modules/typeorm/package.json": JSON.stringify({ name: "typeorm", version }),
      "node_modules/typeorm/index.d.ts": `export declare function Column(type: string, options?: object): PropertyDecorator;
        export declare function ObjectIdColumn(): PropertyDecorator;`,
      "src/main.ts": `import { Column, ObjectIdColumn } from "typeorm";
        enum Rank { Low, High }
        class Job { ${more} @Column("int") rank!: Rank; }
        const isHigh = (rank: Rank) => rank === Rank.High;
        console.log(isHigh(new Job().rank));`,
    },
    { experimentalDecorators: true },
  );
  expect(wireIn(scan({ cwd: dir, eager: true }))["Job.rank"]).toBe(cause);
});
