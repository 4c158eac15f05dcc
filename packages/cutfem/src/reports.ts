export {
  type Drawing,
  deformed,
  fieldPicture,
  markdownTable,
  type Plot,
  partsPictures,
  plotSvg,
  type Row,
  type Series,
  textTable,
  vtu,
} from '@cutfem/reports';
