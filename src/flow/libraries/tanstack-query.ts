import type { Library } from "./library.ts";

/**
 * The cache keeps what a query function returns, under its key. It looks inside only to reuse the equal parts of the
 * last reply, and there it takes any instance of a class for new.
 */
export const tanstackQuery: Library = {
  packages: ["@tanstack/query-core", "@tanstack/react-query"],
  queries: `
    useQuery useSuspenseQuery usePrefetchQuery QueryClient.fetchQuery QueryClient.ensureQueryData
    QueryClient.prefetchQuery`,
  readsQuery: `QueryClient.getQueryData`,
  touchesQuery: `
    QueryClient.setQueryData QueryClient.getQueryState QueryClient.query QueryObserver.constructor useQueries
    useSuspenseQueries QueriesObserver.constructor useInfiniteQuery useSuspenseInfiniteQuery
    usePrefetchInfiniteQuery InfiniteQueryObserver.constructor QueryClient.infiniteQuery QueryClient.fetchInfiniteQuery
    QueryClient.prefetchInfiniteQuery QueryClient.ensureInfiniteQueryData QueryObserver.setOptions
    QueryObserver.fetchOptimistic InfiniteQueryObserver.setOptions QueriesObserver.setQueries`,
  carries: `
    QueryFunction QueryObserverOptions.select UseQueryResult UseBaseQueryResult DefinedUseQueryResult
    QueryObserverResult DefinedQueryObserverResult QueryObserverBaseResult QueryObserverPendingResult
    QueryObserverLoadingResult QueryObserverLoadingErrorResult QueryObserverRefetchErrorResult
    QueryObserverSuccessResult QueryObserverPlaceholderResult`,
  keepsPrevious: `keepPreviousData`,
  sharesStructure: `QueryOptions.structuralSharing`,
  showsCache: `
    Query.state Query.setData Query.setState Query.promise Query.observers Query.options QueryCache.subscribe
    QueryCache.build QueryCacheConfig.onSuccess QueryCacheConfig.onSettled QueryClient.getQueriesData
    QueryClient.setQueriesData QueryClient.setQueryDefaults QueryClient.setDefaultOptions QueryOptions.queryKeyHashFn`,
  persistsCache: `dehydrate hydrate HydrationBoundary QueryOptions.persister`,
};

/** These write a cache out, or fill it from outside. */
export const tanstackPersisters: Library = {
  packages: [
    "@tanstack/query-persist-client-core",
    "@tanstack/react-query-persist-client",
    "@tanstack/query-broadcast-client-experimental",
    "@tanstack/react-query-next-experimental",
    "@tanstack/react-router-ssr-query",
    "@tanstack/react-router-with-query",
  ],
  persistsCache: `
    persistQueryClient persistQueryClientSave persistQueryClientRestore persistQueryClientSubscribe
    PersistQueryClientProvider broadcastQueryClient ReactQueryStreamedHydration setupRouterSsrQueryIntegration
    routerWithQueryClient`,
};
