export type { Drawing, Plot, PointField, Row, Series } from './data.js';
export { deformed } from './deformed.js';
export {
  fieldPicture,
  type PartsOptions,
  type PartsPicture,
  type PictureOptions,
  partsPictures,
} from './picture/index.js';
export { plotSvg } from './plot.js';
export { markdownTable, textTable } from './tables.js';
export { pvtu, vtu } from './vtu.js';
