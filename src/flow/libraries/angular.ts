import type { Library } from "./library.ts";

/** A signal hands back what it was set to. `HttpClient` parses each reply anew. What templates read is exposed by name. */
export const angular: Library = {
  packages: ["@angular/core", "@angular/common"],
  carries: `
    signal computed untracked Signal WritableSignal CreateSignalOptions CreateComputedOptions ValueEqualityFn
    linkedSignal toSignal ToSignalOptions toObservable takeUntilDestroyed EventEmitter OutputRef`,
  holds: `EventEmitter OutputRef`,
  records: `InjectableDecorator ComponentDecorator DirectiveDecorator PipeDecorator NgModuleDecorator inject`,
  wrapsHandler: `HttpInterceptor HttpInterceptorFn withInterceptors`,
  forwards: `HttpHandler HttpHandlerFn`,
  describesReply: `HttpResponseBase.headers`,
  rewrapsReply: `HttpResponse`,
  freshStream: `HttpClient.get HttpClient.post HttpClient.put HttpClient.patch HttpClient.delete`,
};
