#include "solve/top_tree.h"

#include <stdlib.h>

/* Returns false for a single box. It halves the axis that has the most cells. */
static bool halve(const sph_partition *partition, sph_box parts, sph_box halves[2]) {
  int longest = -1;
  int64_t most = 0;
  for (int a = 0; a < 3; a++) {
    const int64_t cells = partition->cuts[a][parts.end[a]] - partition->cuts[a][parts.begin[a]];
    if (parts.end[a] - parts.begin[a] > 1 && cells > most) {
      longest = a;
      most = cells;
    }
  }
  halves[0] = halves[1] = parts;
  if (longest >= 0)
    halves[0].end[longest] = halves[1].begin[longest] =
        (parts.begin[longest] + parts.end[longest]) / 2;
  return longest >= 0;
}

/* Notes this rank's links within some boxes, and returns the rank that holds their response. */
static int lay_out(sph_top_tree *top, sph_box parts, sph_link parent) {
  const sph_partition *const partition = &top->op->dg->partition;
  sph_box halves[2];
  const bool joins = halve(partition, parts, halves);
  const sph_link own = {sph_partition_rank(partition, halves[1].begin), parent.depth + 1};
  const bool mine = own.rank == sph_team_rank(top->team);
  if (mine)
    top->links[joins ? SPH_JOINED : SPH_OWN_BOX] = parent;
  top->depths = (int)sph_imax(top->depths, own.depth);
  for (int half = 0; joins && half < 2; half++) {
    const int holder = lay_out(top, halves[half], own);
    if (mine)
      top->links[half] = (sph_link){holder, own.depth};
  }
  return own.rank;
}

void sph_top_tree_create(const sph_operator *op, int threads, sph_top_tree *top) {
  *top = (sph_top_tree){
      .op = op,
      .team = op->dg->team,
      .bench = {.kernels = SPH_FOR_ISA(op->dg->isa, sph_front_kernels), .front.threads = threads}};
  for (int i = 0; i < SPH_TOP_RESPONSES; i++)
    top->links[i].depth = -1;
  (void)lay_out(top, op->dg->partition.parts, (sph_link){.depth = -1});
}

void sph_top_tree_free(sph_top_tree *top) {
  for (int i = 0; i < SPH_OWN_BOX; i++)
    sph_responses_free(&top->responses[i]);
  for (int i = 0; i < SPH_TOP_RESPONSES; i++)
    sph_buffer_free(&top->names[i]);
  sph_workbench_free(&top->bench);
  sph_buffer_free(&top->sorted);
  sph_buffer_free(&top->vector);
  sph_buffer_free(&top->work);
  sph_buffer_free(&top->messages[0]);
  sph_buffer_free(&top->messages[1]);
}

void sph_top_tree_factors_free(sph_top_tree_factors *factors) {
  sph_fronts_free(&factors->fronts);
  for (int i = 0; i < SPH_TOP_RESPONSES; i++)
    sph_buffer_free(&factors->terminals[i].ids);
}

static sapphire_status list_terminals(const sph_responses *responses, sph_terminals *terminals) {
  SPH_TRY(sph_buffer_reserve(&terminals->ids, responses->id_count, sizeof(int)));
  int *next = terminals->ids.data;
  for (int inputs = 0; inputs < 2; inputs++) {
    terminals->outputs = next - (int *)terminals->ids.data;
    for (const sph_response *item = responses->items; item < responses->items + responses->count;
         item++) {
      const int *const ids =
          (const int *)responses->ids.data + item->first_id + inputs * item->outputs;
      for (int i = 0; i < (inputs ? item->inputs : item->outputs); i++)
        *next++ = ids[i];
    }
  }
  terminals->inputs = responses->id_count - terminals->outputs;
  return SAPPHIRE_OK;
}

/* Lists a response's terminals and names its waves, for sending it. */
static sapphire_status publish(sph_top_tree *top, int which, const sph_responses *responses,
                               sph_top_tree_factors *factors) {
  SPH_TRY(list_terminals(responses, &factors->terminals[which]));
  SPH_TRY(sph_buffer_reserve(&top->names[which], responses->id_count, sizeof(double)));
  double *const names = top->names[which].data;
  const int *const ids = responses->ids.data;
  const int64_t per_port = sph_port_waves(top->op);
  const int64_t first_wave = sph_slab_size(top->op);
  for (int64_t i = 0; i < responses->id_count; i++) {
    const int64_t wave = ids[i] - first_wave;
    names[i] =
        which == SPH_JOINED
            ? ((const double *)top->sorted.data)[ids[i]]
            : (double)(sph_common_port(top->op->dg, wave / per_port) * per_port + wave % per_port);
  }
  return SAPPHIRE_OK;
}

enum { HEADER = 1 + 2 * SPH_MOST_NODES };

static void write_header(const sph_responses *responses, double header[HEADER]) {
  header[0] = responses->count;
  for (int i = 0; i < responses->count; i++) {
    header[1 + 2 * i] = responses->items[i].outputs;
    header[2 + 2 * i] = responses->items[i].inputs;
  }
}

static sapphire_status make_room(const double header[HEADER], sph_responses *responses,
                                 sph_buffer *names) {
  sph_responses_clear(responses);
  for (int i = 0; i < (int)header[0]; i++)
    SPH_TRY(sph_responses_append(responses, (int)header[1 + 2 * i], (int)header[2 + 2 * i]));
  return sph_buffer_reserve(names, responses->id_count, sizeof(double));
}

/* Moves the responses that the joins at one depth take. `sent` is this rank's own one, or -1. */
static sapphire_status gather(sph_top_tree *top, int sent, const sph_responses *responses,
                              bool receives) {
  sph_team *const team = top->team;
  double headers[3][HEADER] = {{0}};
  SPH_TRY(sph_team_meet(team));
  for (int half = 0; receives && half < 2; half++)
    sph_team_receive(team, top->links[half].rank, 0, HEADER, headers[half]);
  if (sent >= 0) {
    write_header(responses, headers[2]);
    sph_team_send(team, top->links[sent].rank, 0, HEADER, headers[2]);
  }
  sph_team_wait(team);
  for (int half = 0; receives && half < 2; half++)
    SPH_TRY(make_room(headers[half], &top->responses[half], &top->names[half]));
  SPH_TRY(sph_team_meet(team));
  for (int half = 0; receives && half < 2; half++) {
    const sph_responses *const r = &top->responses[half];
    sph_team_receive(team, top->links[half].rank, 0, r->id_count, top->names[half].data);
    sph_team_receive(team, top->links[half].rank, 1, r->number_count, r->numbers.data);
  }
  if (sent >= 0) {
    sph_team_send(team, top->links[sent].rank, 0, responses->id_count, top->names[sent].data);
    sph_team_send(team, top->links[sent].rank, 1, responses->number_count, responses->numbers.data);
  }
  sph_team_wait(team);
  return SAPPHIRE_OK;
}

static int compare_names(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A wave that passes between the halves is named twice, and both take the later place. */
static sapphire_status join(sph_top_tree *top, sph_top_tree_factors *factors) {
  sph_responses *const halves = top->responses;
  factors->waves = halves[0].id_count + halves[1].id_count;
  SPH_TRY(sph_buffer_reserve(&top->sorted, factors->waves, sizeof(double)));
  double *const sorted = top->sorted.data;
  for (int half = 0; half < 2; half++)
    memcpy(sorted + half * halves[0].id_count, top->names[half].data,
           (size_t)halves[half].id_count * sizeof *sorted);
  qsort(sorted, (size_t)factors->waves, sizeof *sorted, compare_names);
  for (int half = 0; half < 2; half++) {
    const double *const names = top->names[half].data;
    for (int64_t i = 0; i < halves[half].id_count; i++)
      ((int *)halves[half].ids.data)[i] = (int)sph_bracket(sorted, factors->waves, names[i]);
    SPH_TRY(list_terminals(&halves[half], &factors->terminals[half]));
  }
  top->bench.wave_ids = (int)factors->waves;
  SPH_TRY(sph_responses_join(&top->bench, halves, &factors->fronts, &top->responses[SPH_JOINED]));
  return publish(top, SPH_JOINED, &top->responses[SPH_JOINED], factors);
}

/* Which of this rank's responses the joins at a depth take, or -1. */
static int sent_at(const sph_top_tree *top, int depth) {
  if (top->links[SPH_OWN_BOX].depth == depth)
    return SPH_OWN_BOX;
  return top->links[SPH_JOINED].depth == depth ? SPH_JOINED : -1;
}

static sapphire_status reserve_for_solves(sph_top_tree *top, const sph_top_tree_factors *factors) {
  const sph_terminals *const own = &factors->terminals[SPH_OWN_BOX];
  const int64_t longest = sph_imax(factors->waves, own->outputs + own->inputs);
  SPH_TRY(sph_buffer_reserve(&top->vector, factors->waves, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&top->work, sph_fronts_work(&factors->fronts), sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&top->messages[0], longest, sizeof(double)));
  return sph_buffer_reserve(&top->messages[1], longest, sizeof(double));
}

sapphire_status sph_top_tree_factor(sph_top_tree *top, const sph_responses *own,
                                    sph_top_tree_factors *factors) {
  if (!top->team)
    return SAPPHIRE_OK;
  sph_fronts_clear(&factors->fronts);
  SPH_TRY(publish(top, SPH_OWN_BOX, own, factors));
  for (int depth = top->depths - 1; depth >= 0; depth--) {
    const int sent = sent_at(top, depth);
    const bool joins = top->links[SPH_LOWER_HALF].depth == depth;
    SPH_TRY(gather(top, sent, sent == SPH_OWN_BOX ? own : &top->responses[SPH_JOINED], joins));
    if (joins)
      SPH_TRY(join(top, factors));
  }
  return reserve_for_solves(top, factors);
}

typedef struct pass {
  sph_top_tree *top;
  const sph_top_tree_factors *factors;
  double *own_vector;
  bool down; /* with the inputs, after going up with the outputs */
} pass;

static int64_t message_length(const pass *p, int which) {
  return p->down ? p->factors->terminals[which].inputs : p->factors->terminals[which].outputs;
}

static void copy_terminals(const pass *p, int which, double *message, bool packs) {
  const sph_terminals *const terminals = &p->factors->terminals[which];
  const int *const ids = (const int *)terminals->ids.data + (p->down ? terminals->outputs : 0);
  double *const vector = which == SPH_OWN_BOX ? p->own_vector : p->top->vector.data;
  for (int64_t i = 0; i < message_length(p, which); i++)
    if (packs)
      message[i] = vector[ids[i]];
    else
      vector[ids[i]] = message[i];
}

/* The halves' messages share the second buffer, and the one to or from above has the first. */
static void pass_depth(const pass *p, int depth) {
  sph_top_tree *const top = p->top;
  double *messages[SPH_TOP_RESPONSES];
  messages[SPH_LOWER_HALF] = top->messages[1].data;
  messages[SPH_UPPER_HALF] = messages[SPH_LOWER_HALF] + message_length(p, SPH_LOWER_HALF);
  messages[SPH_JOINED] = messages[SPH_OWN_BOX] = top->messages[0].data;
  for (int i = 0; i < SPH_TOP_RESPONSES; i++) {
    const bool sends = (i < SPH_JOINED) == p->down;
    if (top->links[i].depth == depth && sends) {
      copy_terminals(p, i, messages[i], true);
      sph_team_send(top->team, top->links[i].rank, 0, message_length(p, i), messages[i]);
    } else if (top->links[i].depth == depth) {
      sph_team_receive(top->team, top->links[i].rank, 0, message_length(p, i), messages[i]);
    }
  }
  sph_team_wait(top->team);
  for (int i = 0; i < SPH_TOP_RESPONSES; i++)
    if (top->links[i].depth == depth && (i < SPH_JOINED) != p->down)
      copy_terminals(p, i, messages[i], false);
}

sapphire_status sph_top_tree_solve(sph_top_tree *top, const sph_top_tree_factors *factors,
                                   double *vector) {
  if (!top->team)
    return SAPPHIRE_OK;
  SPH_TRY(sph_team_meet(top->team));
  memset(top->vector.data, 0, (size_t)factors->waves * sizeof(double));
  const int own_depth = top->links[SPH_LOWER_HALF].depth;
  for (int depth = top->depths - 1; depth >= 0; depth--) {
    pass_depth(&(pass){top, factors, vector, false}, depth);
    if (depth == own_depth)
      top->bench.kernels->forward(&factors->fronts, top->vector.data, top->work.data);
  }
  for (int depth = 0; depth < top->depths; depth++) {
    if (depth == own_depth)
      top->bench.kernels->backward(&factors->fronts, top->vector.data, top->work.data);
    pass_depth(&(pass){top, factors, vector, true}, depth);
  }
  return SAPPHIRE_OK;
}
