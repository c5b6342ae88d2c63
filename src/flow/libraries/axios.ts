import type { Library } from "./library.ts";

/** The body of each reply is parsed anew. That of a request is copied at the call, before any interceptor sees it. */
export const axios: Library = {
  packages: ["axios"],
  sends: `Axios.post Axios.put Axios.patch`,
  intercepts: `Axios.interceptors`,
  adapts: `AxiosRequestConfig.adapter AxiosRequestConfig.transformResponse`,
  describesReply: `AxiosResponse.headers AxiosResponse.config AxiosResponse.request`,
  fresh: `Axios.request Axios.get Axios.delete Axios.post Axios.put Axios.patch AxiosInstance`,
};
