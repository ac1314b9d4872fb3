/* A term of the equation samples its fields and lists its products. Each is one file of this
 * folder, and one line of terms/table.c. */
#pragma once

#include "base/assert.h"
#include "terms/background.h"

enum { SPH_MOST_PRODUCTS = 24, SPH_MOST_TERMS = 16, SPH_MOST_DERIVED = 10 };

/* What a term keeps between calls: the coefficients that it derives from its fields. */
typedef struct sph_term_room {
  sph_samples derived[SPH_MOST_DERIVED];
  int64_t followed; /* the sum of the versions from which they were derived */
} sph_term_room;

typedef struct sph_listing {
  sph_background *background;
  sph_term_room *room; /* the present term's */
  int count;
  sph_product products[SPH_MOST_PRODUCTS];
} sph_listing;

static inline void sph_list(sph_listing *listing, sph_product product) {
  SPH_ASSERT(listing->count < SPH_MOST_PRODUCTS);
  listing->products[listing->count++] = product;
}

typedef struct sph_term {
  /* Whether the model asks for it. A term that is off costs nothing. */
  bool (*is_on)(const sapphire_dg *dg);
  /* It may leave out products whose coefficients are zero on this rank. */
  sapphire_status (*list)(sph_listing *listing);
  /* For estimates of memory, and NULL if it never changes |p|: whether it may, and in `*numbers`
   * how many it then keeps for each spatial node. */
  bool (*moves_momentum)(const sapphire_dg *dg, double *numbers);
} sph_term;

/* All terms, with NULL after the last. */
extern const sph_term *const sph_terms[];
