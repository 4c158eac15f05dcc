// In place of the package's own types. Those load Node's, which would let this layer use its globals.
export declare const TextDecoder: typeof globalThis.TextDecoder;
export declare function getBOMEncoding(bytes: Uint8Array): string | null;
