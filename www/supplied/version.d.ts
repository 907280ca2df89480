/** The package's version. */
declare const version: string;
export default version;
