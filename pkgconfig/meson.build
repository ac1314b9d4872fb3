import('pkgconfig').generate(
  sapphire,
  name: 'sapphire',
  description: 'The Vlasov-Fokker-Planck equation for cosmic rays',
)
