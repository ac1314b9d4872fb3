#include "solve/relay.h"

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
static int lay_out(sph_relay *relay, sph_box parts, sph_link parent) {
  const sph_partition *const partition = &relay->op->dg->partition;
  sph_box halves[2];
  const bool joins = halve(partition, parts, halves);
  const sph_link own = {sph_partition_rank(partition, halves[1].begin), parent.depth + 1};
  const bool mine = own.rank == sph_team_rank(relay->team);
  if (mine)
    relay->links[joins ? SPH_JOINED : SPH_OWN_BOX] = parent;
  relay->depths = (int)sph_imax(relay->depths, own.depth);
  for (int half = 0; joins && half < 2; half++) {
    const int holder = lay_out(relay, halves[half], own);
    if (mine)
      relay->links[half] = (sph_link){holder, own.depth};
  }
  return own.rank;
}

void sph_relay_create(const sph_operator *op, int threads, sph_relay *relay) {
  *relay = (sph_relay){
      .op = op,
      .team = op->dg->team,
      .bench = {.kernels = SPH_FOR_ISA(op->dg->isa, sph_front_kernels), .dense.threads = threads}};
  for (int i = 0; i < SPH_RELAYED; i++)
    relay->links[i].depth = -1;
  (void)lay_out(relay, op->dg->partition.parts, (sph_link){.depth = -1});
}

void sph_relay_free(sph_relay *relay) {
  for (int i = 0; i < SPH_OWN_BOX; i++)
    sph_responses_free(&relay->responses[i]);
  for (int i = 0; i < SPH_RELAYED; i++)
    sph_buffer_free(&relay->names[i]);
  sph_workbench_free(&relay->bench);
  sph_buffer_free(&relay->sorted);
  sph_buffer_free(&relay->vector);
  sph_buffer_free(&relay->work);
  sph_buffer_free(&relay->messages[0]);
  sph_buffer_free(&relay->messages[1]);
}

void sph_relay_factors_free(sph_relay_factors *factors) {
  sph_fronts_free(&factors->fronts);
  for (int i = 0; i < SPH_RELAYED; i++)
    sph_buffer_free(&factors->ports[i].ids);
}

static sapphire_status list_ports(const sph_responses *responses, sph_ports *ports) {
  SPH_TRY(sph_buffer_reserve(&ports->ids, responses->id_count, sizeof(int)));
  int *next = ports->ids.data;
  for (int inputs = 0; inputs < 2; inputs++) {
    ports->outputs = next - (int *)ports->ids.data;
    for (const sph_response *item = responses->items; item < responses->items + responses->count;
         item++) {
      const int *const ids =
          (const int *)responses->ids.data + item->first_id + inputs * item->outputs;
      for (int i = 0; i < (inputs ? item->inputs : item->outputs); i++)
        *next++ = ids[i];
    }
  }
  ports->inputs = responses->id_count - ports->outputs;
  return SAPPHIRE_OK;
}

/* Lists a response's ports and names its waves, for sending it. */
static sapphire_status publish(sph_relay *relay, int which, const sph_responses *responses,
                               sph_relay_factors *factors) {
  SPH_TRY(list_ports(responses, &factors->ports[which]));
  SPH_TRY(sph_buffer_reserve(&relay->names[which], responses->id_count, sizeof(double)));
  double *const names = relay->names[which].data;
  const int *const ids = responses->ids.data;
  const int64_t per_door = sph_door_waves(relay->op);
  const int64_t first_wave = sph_slab_size(relay->op);
  for (int64_t i = 0; i < responses->id_count; i++) {
    const int64_t wave = ids[i] - first_wave;
    names[i] = which == SPH_JOINED
                   ? ((const double *)relay->sorted.data)[ids[i]]
                   : (double)(sph_common_door(relay->op->dg, wave / per_door) * per_door +
                              wave % per_door);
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
static sapphire_status gather(sph_relay *relay, int sent, const sph_responses *responses,
                              bool receives) {
  sph_team *const team = relay->team;
  double headers[3][HEADER] = {{0}};
  SPH_TRY(sph_team_meet(team));
  for (int half = 0; receives && half < 2; half++)
    sph_team_receive(team, relay->links[half].rank, 0, HEADER, headers[half]);
  if (sent >= 0) {
    write_header(responses, headers[2]);
    sph_team_send(team, relay->links[sent].rank, 0, HEADER, headers[2]);
  }
  sph_team_wait(team);
  for (int half = 0; receives && half < 2; half++)
    SPH_TRY(make_room(headers[half], &relay->responses[half], &relay->names[half]));
  SPH_TRY(sph_team_meet(team));
  for (int half = 0; receives && half < 2; half++) {
    const sph_responses *const r = &relay->responses[half];
    sph_team_receive(team, relay->links[half].rank, 0, r->id_count, relay->names[half].data);
    sph_team_receive(team, relay->links[half].rank, 1, r->number_count, r->numbers.data);
  }
  if (sent >= 0) {
    sph_team_send(team, relay->links[sent].rank, 0, responses->id_count, relay->names[sent].data);
    sph_team_send(team, relay->links[sent].rank, 1, responses->number_count,
                  responses->numbers.data);
  }
  sph_team_wait(team);
  return SAPPHIRE_OK;
}

static int compare_names(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A wave that passes between the halves is named twice, and both take the later place. */
static sapphire_status join(sph_relay *relay, sph_relay_factors *factors) {
  sph_responses *const halves = relay->responses;
  factors->waves = halves[0].id_count + halves[1].id_count;
  SPH_TRY(sph_buffer_reserve(&relay->sorted, factors->waves, sizeof(double)));
  double *const sorted = relay->sorted.data;
  for (int half = 0; half < 2; half++)
    memcpy(sorted + half * halves[0].id_count, relay->names[half].data,
           (size_t)halves[half].id_count * sizeof *sorted);
  qsort(sorted, (size_t)factors->waves, sizeof *sorted, compare_names);
  for (int half = 0; half < 2; half++) {
    const double *const names = relay->names[half].data;
    for (int64_t i = 0; i < halves[half].id_count; i++)
      ((int *)halves[half].ids.data)[i] = (int)sph_bracket(sorted, factors->waves, names[i]);
    SPH_TRY(list_ports(&halves[half], &factors->ports[half]));
  }
  relay->bench.wave_ids = (int)factors->waves;
  SPH_TRY(
      sph_responses_join(&relay->bench, halves, &factors->fronts, &relay->responses[SPH_JOINED]));
  return publish(relay, SPH_JOINED, &relay->responses[SPH_JOINED], factors);
}

/* Which of this rank's responses the joins at a depth take, or -1. */
static int sent_at(const sph_relay *relay, int depth) {
  if (relay->links[SPH_OWN_BOX].depth == depth)
    return SPH_OWN_BOX;
  return relay->links[SPH_JOINED].depth == depth ? SPH_JOINED : -1;
}

static sapphire_status reserve_for_solves(sph_relay *relay, const sph_relay_factors *factors) {
  const sph_ports *const own = &factors->ports[SPH_OWN_BOX];
  const int64_t longest = sph_imax(factors->waves, own->outputs + own->inputs);
  SPH_TRY(sph_buffer_reserve(&relay->vector, factors->waves, sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&relay->work, sph_fronts_work(&factors->fronts), sizeof(double)));
  SPH_TRY(sph_buffer_reserve(&relay->messages[0], longest, sizeof(double)));
  return sph_buffer_reserve(&relay->messages[1], longest, sizeof(double));
}

sapphire_status sph_relay_factor(sph_relay *relay, const sph_responses *own,
                                 sph_relay_factors *factors) {
  if (!relay->team)
    return SAPPHIRE_OK;
  sph_fronts_clear(&factors->fronts);
  SPH_TRY(publish(relay, SPH_OWN_BOX, own, factors));
  for (int depth = relay->depths - 1; depth >= 0; depth--) {
    const int sent = sent_at(relay, depth);
    const bool joins = relay->links[SPH_LOWER_HALF].depth == depth;
    SPH_TRY(gather(relay, sent, sent == SPH_OWN_BOX ? own : &relay->responses[SPH_JOINED], joins));
    if (joins)
      SPH_TRY(join(relay, factors));
  }
  return reserve_for_solves(relay, factors);
}

typedef struct pass {
  sph_relay *relay;
  const sph_relay_factors *factors;
  double *own_vector;
  bool down; /* with the inputs, after going up with the outputs */
} pass;

static int64_t message_length(const pass *p, int which) {
  return p->down ? p->factors->ports[which].inputs : p->factors->ports[which].outputs;
}

static void copy_ports(const pass *p, int which, double *message, bool packs) {
  const sph_ports *const ports = &p->factors->ports[which];
  const int *const ids = (const int *)ports->ids.data + (p->down ? ports->outputs : 0);
  double *const vector = which == SPH_OWN_BOX ? p->own_vector : p->relay->vector.data;
  for (int64_t i = 0; i < message_length(p, which); i++)
    if (packs)
      message[i] = vector[ids[i]];
    else
      vector[ids[i]] = message[i];
}

/* The halves' messages share the second buffer, and the one to or from above has the first. */
static void pass_depth(const pass *p, int depth) {
  sph_relay *const relay = p->relay;
  double *messages[SPH_RELAYED];
  messages[SPH_LOWER_HALF] = relay->messages[1].data;
  messages[SPH_UPPER_HALF] = messages[SPH_LOWER_HALF] + message_length(p, SPH_LOWER_HALF);
  messages[SPH_JOINED] = messages[SPH_OWN_BOX] = relay->messages[0].data;
  for (int i = 0; i < SPH_RELAYED; i++) {
    const bool sends = (i < SPH_JOINED) == p->down;
    if (relay->links[i].depth == depth && sends) {
      copy_ports(p, i, messages[i], true);
      sph_team_send(relay->team, relay->links[i].rank, 0, message_length(p, i), messages[i]);
    } else if (relay->links[i].depth == depth) {
      sph_team_receive(relay->team, relay->links[i].rank, 0, message_length(p, i), messages[i]);
    }
  }
  sph_team_wait(relay->team);
  for (int i = 0; i < SPH_RELAYED; i++)
    if (relay->links[i].depth == depth && (i < SPH_JOINED) != p->down)
      copy_ports(p, i, messages[i], false);
}

sapphire_status sph_relay_solve(sph_relay *relay, const sph_relay_factors *factors,
                                double *vector) {
  if (!relay->team)
    return SAPPHIRE_OK;
  SPH_TRY(sph_team_meet(relay->team));
  memset(relay->vector.data, 0, (size_t)factors->waves * sizeof(double));
  const int own_depth = relay->links[SPH_LOWER_HALF].depth;
  for (int depth = relay->depths - 1; depth >= 0; depth--) {
    pass_depth(&(pass){relay, factors, vector, false}, depth);
    if (depth == own_depth)
      relay->bench.kernels->forward(&factors->fronts, relay->vector.data, relay->work.data);
  }
  for (int depth = 0; depth < relay->depths; depth++) {
    if (depth == own_depth)
      relay->bench.kernels->backward(&factors->fronts, relay->vector.data, relay->work.data);
    pass_depth(&(pass){relay, factors, vector, true}, depth);
  }
  return SAPPHIRE_OK;
}
