import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

test.each([
  [
    "a frozen object with a differently named type",
    'const Roles = Object.freeze({ ADMIN: "admin", GUEST: "guest" });\ntype Role = (typeof Roles)[keyof typeof Roles];',
    "Role",
    "Roles.ADMIN",
  ],
  [
    "an object with no type of its own",
    'const Roles = { ADMIN: "admin", GUEST: "guest" } as const;',
    "(typeof Roles)[keyof typeof Roles]",
    "Roles.ADMIN",
  ],
  [
    "an object whose members travel as strings",
    'const Roles = { ADMIN: "admin", GUEST: "guest" } as const;\nconsole.log(isAdmin(Roles.GUEST));',
    "string",
    "Roles.ADMIN",
  ],
  [
    "numbers, which have no reverse mapping",
    "const Roles = { ADMIN: 0, GUEST: 1 } as const;\ntype Role = (typeof Roles)[keyof typeof Roles];\nconsole.log(Object.keys(Roles));",
    "Role",
    "Roles.ADMIN",
  ],
  [
    "a class of constants",
    'class Roles {\n  // may do anything\n  static readonly ADMIN = "admin";\n  static readonly GUEST = "guest";\n}\nconsole.log(isAdmin(Roles.GUEST));',
    "string",
    "Roles.ADMIN",
  ],
  [
    "a list",
    'const ROLES = [\n  "admin", // first\n  "guest",\n] as const;\ntype Role = (typeof ROLES)[number];\nconsole.log(ROLES, ROLES.map(isAdmin), isAdmin(ROLES[1]));',
    "Role",
    '"admin"',
  ],
  [
    "loose constants with a derived type",
    'const ROLE_ADMIN = "admin";\nconst ROLE_GUEST = "guest";\ntype Role = typeof ROLE_ADMIN | typeof ROLE_GUEST;\nconsole.log(isAdmin(ROLE_GUEST));',
    "Role",
    "ROLE_ADMIN",
  ],
])("%s", async (_, declaration, type, member) => {
  const program = `${declaration}\nfunction isAdmin(role: ${type}): boolean {\n  return role === ${member};\n}\nconsole.log(isAdmin(${member}), typeof ${member});\n`;
  const { sealed } = await migrateAndCompare(program, { compilerOptions: { noUnusedLocals: true } });
  expect(sealed).toEqual(["isAdmin.role"]);
});

test("loose constants cross a barrel, and a slot that takes free text keeps taking it", async () => {
  const { sealed, files } = await migrateAndCompare({
    "src/status.ts":
      'export const STATUS_OPEN = "open"; // new ones\nexport const STATUS_DONE = "done";\nexport const STATUS_LOST = "lost";\nexport const STATUS_URL = "/status";\n',
    "src/index.ts": 'export { STATUS_OPEN, STATUS_URL, STATUS_DONE } from "./status";\n',
    "src/main.ts": `import { STATUS_DONE, STATUS_OPEN, STATUS_URL } from "./index";
      interface Ticket { status: string; history: string[] }
      function close(ticket: Ticket) { ticket.history.push(ticket.status); if (ticket.status === STATUS_OPEN) ticket.status = STATUS_DONE; }
      function label(text: string) { return text === STATUS_DONE ? "Done" : text.toUpperCase(); }
      let current = STATUS_OPEN;
      const ticket: Ticket = { status: current, history: [] };
      close(ticket); current = ticket.status;
      console.log(ticket, label(current), label("anything " + STATUS_URL));`,
  });
  expect(sealed).toEqual(["Ticket.status", "Ticket.history", "current"]);
  expect(files["src/status.ts"]).toMatch(/Lost: "lost"[^]*STATUS_URL/);
});

test("settings and messages are no enumeration", async () => {
  const { files, original } = await migrateAndCompare(`const Config = { host: "localhost", mode: "fast" } as const;
    const LABEL_YES = "Yes"; const LABEL_NO = "No";
    function say(text: string) { console.log(text); }
    say(LABEL_YES); say(LABEL_NO); say(Config.host); say(Config.mode);`);
  expect(files).toEqual(original);
});

test("a string that is sealed is not narrowed by what it was given, or by a switch over all its cases", async () => {
  const { sealed } = await migrateAndCompare(`const Phase = { Idle: "idle", Busy: "busy" } as const;
class Job {
  phase: string = Phase.Idle;
  start() { this.phase = Phase.Busy; }
  restart() {
    this.phase = Phase.Idle;
    this.start();
    switch (this.phase) { case Phase.Busy: console.log(this.phase === Phase.Busy); }
    return this.phase === Phase.Busy;
  }
}
function label(phase: string) {
  switch (phase) { case Phase.Idle: return 1; case Phase.Busy: return 2; default: return phase.toUpperCase(); }
}
console.log(new Job().restart(), label(new Job().phase));`);
  expect(sealed).toEqual(expect.arrayContaining(["Job.phase", "label.phase"]));
});
