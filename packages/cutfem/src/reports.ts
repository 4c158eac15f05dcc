export {
  type Drawing,
  deformed,
  fieldPicture,
  markdownTable,
  type Plot,
  plotSvg,
  type Row,
  type Series,
  textTable,
  vtu,
} from '@cutfem/reports';
