/** The package's. */
declare const version: string;
export default version;
