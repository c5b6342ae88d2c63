import type { Library } from "./library.ts";

/** Subjects, and the operators that pass values on. Those that test or combine them by their own rules are left out. */
export const rxjs: Library = {
  packages: ["rxjs"],
  carries: `
    Observable Subject BehaviorSubject ReplaySubject AsyncSubject Subscriber Observer TapObserver Subscribable
    OperatorFunction MonoTypeOperatorFunction UnaryFunction EMPTY NEVER of map filter tap scan take takeWhile
    takeUntil skip first last distinctUntilChanged debounceTime throttleTime auditTime delay share shareReplay
    finalize retry pairwise toArray switchMap mergeMap concatMap exhaustMap catchError firstValueFrom lastValueFrom
    reduce defer takeLast skipWhile skipUntil timeout repeat bufferCount sampleTime`,
  combines: `combineLatest forkJoin zip`,
  merges: `merge concat race from`,
  combinesWith: `withLatestFrom combineLatestWith zipWith`,
  mergesWith: `mergeWith concatWith raceWith`,
  addsValues: `startWith endWith defaultIfEmpty`,
  sharesStream: `share shareReplay connect multicast publish publishBehavior publishLast publishReplay`,
  seesFailures: `catchError retry retryWhen`,
  replacesValues: `map switchMap mergeMap concatMap exhaustMap`,
  passesOn: `MonoTypeOperatorFunction`,
  unknown: `Observable.source Observable.operator Observable.lift Subject.lift Subject.observers`,
  holds: `
    Observable Subject BehaviorSubject ReplaySubject AsyncSubject Subscriber Observer TapObserver Subscribable`,
  unwraps: `ObservedValueOf`,
};
