project('host', 'c', default_options: ['buildtype=release'])

sapphire = dependency('sapphire', version: '>=1.0', default_options: ['default_library=static'])
math = meson.get_compiler('c').find_library('m', required: false)
executable('quickstart', 'quickstart.c', dependencies: [sapphire, math])
