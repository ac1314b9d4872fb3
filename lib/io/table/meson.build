sources += files(
  'cells.c',
  'columns.c',
  'field.c',
  'grid.c',
  'layout.c',
  'number.c',
  'sheet.c',
  'sizes.c',
  'table.c',
  'text.c',
)
