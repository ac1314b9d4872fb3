/* The top of the dissection, whose leaves are the ranks' boxes. The grid of boxes is halved down to
 * single ones. Two halves are joined by the first rank of the upper one, so each rank does at most
 * one join, and a solve takes one message up and one down per halving. */
#pragma once

#include "solve/cell.h"

/* The responses that a rank handles. */
enum { SPH_LOWER_HALF, SPH_UPPER_HALF, SPH_JOINED, SPH_OWN_BOX, SPH_TOP_RESPONSES };

/* Where one of them goes, or for the halves where it comes from. */
typedef struct sph_link {
  int rank, depth; /* the latter is that of the join that takes it; -1 if there is none */
} sph_link;

typedef struct sph_top_tree {
  const sph_operator *op;
  sph_team *team; /* NULL if there is nothing to join */
  int depths;
  sph_link links[SPH_TOP_RESPONSES];
  sph_responses responses[SPH_OWN_BOX];
  sph_workbench bench;
  sph_buffer names[SPH_TOP_RESPONSES]; /* of each response's waves, as all ranks know them */
  sph_buffer sorted; /* all that the join meets; a wave's place here is its id there */
  sph_buffer vector, work, messages[2];
} sph_top_tree;

/* A response's outputs and then its inputs, as places in a vector. */
typedef struct sph_terminals {
  sph_buffer ids;
  int64_t outputs, inputs;
} sph_terminals;

/* What a solve needs for one slab. Zero-initialise it. */
typedef struct sph_top_tree_factors {
  sph_fronts fronts;
  sph_terminals terminals[SPH_TOP_RESPONSES];
  int64_t waves;
} sph_top_tree_factors;

void sph_top_tree_create(const sph_operator *op, int threads, sph_top_tree *top);
void sph_top_tree_free(sph_top_tree *top);
void sph_top_tree_factors_free(sph_top_tree_factors *factors);

/* Collective. Joins the response of this rank's box with those of all others. */
sapphire_status sph_top_tree_factor(sph_top_tree *top, const sph_responses *own,
                                    sph_top_tree_factors *factors);

/* Collective. Takes what leaves this rank's box from `vector`, and puts there what enters it. */
sapphire_status sph_top_tree_solve(sph_top_tree *top, const sph_top_tree_factors *factors,
                                   double *vector);
