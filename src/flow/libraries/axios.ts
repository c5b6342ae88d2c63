import type { Library } from "./library.ts";

/** The body of each reply is parsed anew. */
export const axios: Library = {
  packages: ["axios"],
  fresh: `Axios.request Axios.get Axios.delete Axios.post Axios.put Axios.patch AxiosInstance`,
};
