// In place of the package's own types. Those load Node's, which would let this layer use its globals.
export declare function windows1252toString(bytes: Uint8Array): string;
