import type { Library } from "./library.ts";

/** React keeps state, refs, memos, context and props as they are, and compares them with `Object.is`. */
export const react: Library = {
  packages: ["react"],
  carries: `
    useState useRef createRef useMemo useCallback useDeferredValue createContext useContext memo forwardRef
    useEffect useLayoutEffect useInsertionEffect EffectCallback Dispatch SetStateAction ActionDispatch RefObject
    MutableRefObject Ref LegacyRef RefCallback ForwardedRef RefAttributes Context Provider ProviderProps Consumer
    ConsumerProps ProviderExoticComponent ExoticComponent NamedExoticComponent ForwardRefExoticComponent
    ForwardRefRenderFunction FC VFC FunctionComponent VoidFunctionComponent Component PureComponent
    ComponentLifecycle NewLifecycle DeprecatedLifecycle ComponentType ComponentClass Reducer
    useSyncExternalStore`,
  unknown: `
    FunctionComponent.propTypes ComponentClass.propTypes ForwardRefExoticComponent.propTypes
    ProviderExoticComponent.propTypes`,
  sameAsArgument: `PropsWithChildren PropsWithoutRef`,
  propsOf: `ComponentProps ComponentPropsWithRef ComponentPropsWithoutRef`,
  compares: `DependencyList`,
  wrapsComponent: `memo`,
  reduces: `useReducer`,
  setsState: `Component.setState`,
  rendersChildren: `Fragment StrictMode Suspense Profiler ProviderExoticComponent`,
};
