// A reply is revived only if no interceptor lets anything but its reader hold it.
import { expect, test } from "vitest";
import { cleanUpAfterEach, migrateAndCompare } from "./support/migrate.js";

cleanUpAfterEach();

const MODEL = `enum Light { Red, Green }
interface Lamp { id: number; light: Light }
const show = (lamp: Lamp) => console.log(lamp.id++, lamp.light === Light.Green);
const TEXT = '{"light":1,"id":2}', spare = JSON.parse(TEXT), table = new Map<string, any>();
let last: any;\n`;

const withAxios = (code) => `import axios, { type AxiosResponse } from "axios";\n${MODEL}
  const http = axios.create({ adapter: async (config) => ({ data: TEXT, status: 200, statusText: "", headers: {}, config }) });
  ${code}
  export const done = (async () => { for (const _ of [1, 2]) show((await http.get<Lamp>("/l")).data); console.log(last?.id); })();`;

const withAngular = (code) => `import "@angular/compiler"; import * as rx from "rxjs";
  import { HttpClient, type HttpEvent, type HttpHandler, type HttpInterceptorFn, type HttpRequest, HttpResponse } from "@angular/common/http";
  ${MODEL}${code}
  const wire = () => rx.defer(() => rx.of(new HttpResponse({ body: JSON.parse(TEXT) })));
  const client = new HttpClient({ handle: (request) => between(request, wire) });
  for (const _ of [1, 2]) client.get<Lamp>("/l").subscribe((lamp) => show(lamp));
  console.log(last?.id);`;

const use = (handlers) => withAxios(`http.interceptors.response.use(${handlers});`);
const between = (result) => withAngular(`const between: HttpInterceptorFn = (request, next) => ${result};`);

async function isRevived(program) {
  const { sealed } = await migrateAndCompare(program, {
    compilerOptions: { lib: ["es2022", "dom"] },
    usesPackages: true,
  });
  return sealed.includes("Lamp.light");
}

test.each([
  ["stores the data", use("(reply) => { last = reply.data; return reply; }")],
  [
    "stores it through a helper",
    withAxios(`function note({ data }: AxiosResponse) { table.set("l", { data }); }
      http.interceptors.response.use((reply) => { note(reply); return reply; });`),
  ],
  ["puts other data in", use("(reply) => { reply.data = spare; return reply; }")],
  ["answers a failure with kept data", use("null, () => ({ data: spare })")],
  [
    "supplies an adapter",
    withAxios(`http.interceptors.request.use((config) => {
      config.adapter = async () => ({ data: spare, status: 200, statusText: "", headers: {}, config }); return config; });`),
  ],
  [
    "taps the body",
    between(
      "next(request).pipe(rx.tap({ next: (event) => { if (event instanceof HttpResponse) last = event.body; } }))",
    ),
  ],
  ["shares the stream", between("rx.of(1).pipe(rx.switchMap(() => next(request)), rx.shareReplay(1))")],
  ["answers by itself", between("rx.of(spare).pipe(rx.map((body) => new HttpResponse({ body })))")],
])("a reply is not copied if an interceptor %s", async (_, program) => {
  expect(await isRevived(program)).toBe(false);
});

test("one of axios may log, unwrap, convert and retry, whatever its names", async () => {
  const program = withAxios(`let cachedToken = ""; const waiting: ((token: string) => void)[] = [];
    function revise(body: any) { for (const key of Object.keys(body)) {
      const value = body[key];
      if (/^\\d{4}-/.test(value)) body[key] = new Date(value); else if (typeof value === "object") revise(value); } }
    http.interceptors.request.use((config) => { config.headers.set("Authorization", cachedToken); return config; });
    http.interceptors.response.use(
      (reply) => {
        console.log(reply.status, reply.data); table.set("headers", reply.headers); cachedToken = reply.data.token;
        if (reply.data.error) return Promise.reject(reply.data);
        revise(reply.data); reply.data = reply.data.result ?? reply.data;
        return reply;
      },
      async (error) => {
        const { config } = error; table.set("error", error);
        if (error.status === 401) return new Promise((resolve) => waiting.push(() => resolve(http(config))));
        if (error.status === 403) return new Promise<string>((resolve) => waiting.push(resolve)).then(() => http.request(config));
        return Promise.reject(error);
      },
    );`);
  expect(await isRevived(program)).toBe(true);
});

test("one of Angular may wait for a token, log, unwrap and retry", async () => {
  const program = withAngular(`class Auth {
      private cachedToken = new rx.BehaviorSubject("t"); private stop = new rx.Subject<void>();
      intercept(request: HttpRequest<unknown>, next: HttpHandler): rx.Observable<HttpEvent<unknown>> {
        return this.send(request, next).pipe(
          rx.tap((event) => console.log(event.type)),
          rx.map((event) => (event instanceof HttpResponse ? event.clone({ body: event.body.result ?? event.body }) : event)),
          rx.catchError((error) => { table.set("error", error); return error.status === 401 ? this.send(request, next) : rx.throwError(() => error); }),
          rx.takeUntil(this.stop),
          rx.finalize(() => console.log("end")),
        );
      }
      private send(request: HttpRequest<unknown>, next: HttpHandler) {
        return this.cachedToken.pipe(rx.take(1), rx.switchMap((token) => next.handle(request.clone({ setHeaders: { token } }))));
      }
    }
    const between: HttpInterceptorFn = (request, next) => new Auth().intercept(request, { handle: next });`);
  expect(await isRevived(program)).toBe(true);
});
