/* The filter that damps the ringing of truncated harmonics: R = rate (l / lmax)^4. */
#include "forms/reaction.h"
#include "terms/term.h"

static bool is_on(const sapphire_dg *dg) {
  return dg->filter_rate > 0;
}

static double weight(const sapphire_dg *dg, int l) {
  return l ? dg->filter_rate * pow((double)l / dg->lmax, 4) : 0;
}

static sapphire_status list(sph_listing *listing) {
  sph_list(listing, sph_decay(SPH_STIFF, NULL, NULL, weight));
  return SAPPHIRE_OK;
}

const sph_term sph_filter_term = {is_on, list, NULL};
