export {
  type Drawing,
  fieldPicture,
  markdownTable,
  type Plot,
  plotSvg,
  type Row,
  type Series,
  textTable,
  vtu,
} from '@cutfem/reports';
