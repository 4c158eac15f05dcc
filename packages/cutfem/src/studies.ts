export * from '@cutfem/studies';
