sources += files(
  'cells.c',
  'columns.c',
  'field.c',
  'grid.c',
  'layout.c',
  'number.c',
  'sheet.c',
  'table.c',
  'text.c',
)
