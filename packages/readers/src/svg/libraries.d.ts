// Types that these packages have, but do not export under the paths that we import.

// The whole of css-tree would also load the grammar of every property.
declare module 'css-tree/parser' {
  export { parse as default } from 'css-tree';
}

declare module '@bramus/specificity' {
  const Specificity: {
    calculate(selectors: string): { toArray(): [ids: number, classes: number, types: number] }[];
  };
  export default Specificity;
}
