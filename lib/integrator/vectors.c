/* The operations of copy-on-write vectors, and their pool of arrays. */
#include "integrator/vectors.h"

#include "base/memory.h"

struct sph_array {
  double *values;
  int owners;
  bool finite;
  sph_array *next;
};

typedef struct content {
  sph_pool *pool;
  sph_array *array; /* NULL for a constant vector */
  double constant;
} content;

static void give_back(content *vector) {
  sph_array *const array = vector->array;
  if (array && --array->owners == 0) {
    array->next = vector->pool->unused;
    vector->pool->unused = array;
  }
  vector->array = NULL;
}

/* A vector's own array comes straight back, contents and all, unless another vector shares it. */
double *sph_nvector_overwrite(N_Vector vector) {
  content *const own = vector->content;
  give_back(own);
  own->array = own->pool->unused;
  own->pool->unused = own->array->next;
  own->array->owners = 1;
  own->array->finite = true;
  return own->array->values;
}

const double *sph_nvector_read(N_Vector vector) {
  const content *const own = vector->content;
  if (own->array)
    return own->array->values;
  double *const values = sph_nvector_overwrite(vector);
  for (int64_t i = 0; i < own->pool->extent.size; i++)
    values[i] = own->constant;
  return values;
}

double *sph_nvector_exchange(N_Vector vector, double *values) {
  sph_array *const array = ((content *)vector->content)->array;
  double *const previous = array->values;
  array->values = values;
  return previous;
}

bool sph_nvector_same(N_Vector a, N_Vector b) {
  const sph_array *const array = ((content *)a->content)->array;
  return array && array == ((content *)b->content)->array;
}

bool sph_nvector_is_finite(N_Vector vector) {
  const sph_array *const array = ((content *)vector->content)->array;
  return !array || array->finite;
}

static void set_constant(sunrealtype constant, N_Vector z) {
  content *const own = z->content;
  give_back(own);
  own->constant = constant;
}

static void share(N_Vector x, N_Vector z) {
  sph_array *const array = ((content *)x->content)->array;
  array->owners++;
  give_back(z->content);
  ((content *)z->content)->array = array;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the signature is SUNDIALS' */
static int combine(int count, sunrealtype *factors, N_Vector *vectors, N_Vector z) {
  double used_factors[count];
  const double *terms[count];
  int used = 0;
  N_Vector last = NULL;
  for (int i = 0; i < count; i++) {
    const content *const term = vectors[i]->content;
    if (factors[i] == 0 || (!term->array && term->constant == 0))
      continue;
    last = vectors[i];
    used_factors[used] = factors[i];
    terms[used++] = sph_nvector_read(last);
  }
  content *const result = z->content;
  if (used == 0) {
    set_constant(0, z);
  } else if (used == 1 && used_factors[0] == 1) {
    share(last, z);
  } else {
    double *const values = sph_nvector_overwrite(z);
    result->array->finite =
        sph_vector_combine(result->pool->extent, used, used_factors, terms, values);
  }
  return 0;
}

static void linear_sum(sunrealtype a, N_Vector x, sunrealtype b, N_Vector y, N_Vector z) {
  const bool cancels = a == -b && sph_nvector_same(x, y);
  (void)combine(2, (double[]){cancels ? 0 : a, cancels ? 0 : b}, (N_Vector[]){x, y}, z);
}

static void scale(sunrealtype a, N_Vector x, N_Vector z) {
  const content *const own = x->content;
  if (own->array)
    (void)combine(1, &a, &x, z);
  else
    set_constant(a * own->constant, z);
}

/* ARKODE accepts a step whose error has a norm below 1, so this leaves the decision to the caller.
 */
static sunrealtype weighted_norm(N_Vector x, N_Vector weights) {
  (void)x, (void)weights;
  return 0.5;
}

/* ARKODE insists that the next four exist, but needs them only for its own error weights and
 * first-step guess, both of which the stepper replaces. */
static sunrealtype refuse_reduction(N_Vector x) {
  ((content *)x->content)->pool->misused = true;
  return 0;
}

static void refuse_unary(N_Vector x, N_Vector z) {
  set_constant(refuse_reduction(x), z);
}

static void refuse_binary(N_Vector x, N_Vector y, N_Vector z) {
  (void)y;
  refuse_unary(x, z);
}

static void refuse_offset(N_Vector x, sunrealtype offset, N_Vector z) {
  (void)offset;
  refuse_unary(x, z);
}

static N_Vector clone(N_Vector vector) {
  sph_pool *const pool = ((content *)vector->content)->pool;
  return pool->spare_count > 0 ? pool->spares[--pool->spare_count] : sph_pool_vector(pool);
}

static void destroy(N_Vector vector) {
  if (vector->content)
    give_back(vector->content);
  sph_free(vector->content);
  N_VFreeEmpty(vector);
}

static sapphire_status add_array(sph_pool *pool) {
  sph_array *array = NULL;
  SPH_TRY(SPH_ALLOCATE(array, 1));
  if (SPH_ALLOCATE(array->values, pool->extent.size) != SAPPHIRE_OK) {
    sph_free(array);
    return SAPPHIRE_ERROR_MEMORY;
  }
  sph_array **end = &pool->unused;
  while (*end)
    end = &(*end)->next;
  *end = array;
  return SAPPHIRE_OK;
}

N_Vector sph_pool_vector(sph_pool *pool) {
  N_Vector vector = N_VNewEmpty(pool->context);
  if (!vector)
    return NULL;
  *vector->ops = (struct _generic_N_Vector_Ops){.nvclone = clone,
                                                .nvdestroy = destroy,
                                                .nvconst = set_constant,
                                                .nvscale = scale,
                                                .nvlinearsum = linear_sum,
                                                .nvlinearcombination = combine,
                                                .nvwrmsnorm = weighted_norm,
                                                .nvmaxnorm = refuse_reduction,
                                                .nvabs = refuse_unary,
                                                .nvinv = refuse_unary,
                                                .nvdiv = refuse_binary,
                                                .nvaddconst = refuse_offset};
  vector->content = sph_allocate(1, sizeof(content));
  if (!vector->content || add_array(pool) != SAPPHIRE_OK) {
    destroy(vector);
    return NULL;
  }
  ((content *)vector->content)->pool = pool;
  return vector;
}

bool sph_pool_reserve(sph_pool *pool, int clones) {
  pool->spares = sph_allocate(clones, sizeof(N_Vector));
  while (pool->spares && pool->spare_count < clones &&
         (pool->spares[pool->spare_count] = sph_pool_vector(pool)))
    pool->spare_count++;
  return pool->spare_count == clones;
}

void sph_pool_free(sph_pool *pool) {
  while (pool->spare_count > 0)
    destroy(pool->spares[--pool->spare_count]);
  sph_free(pool->spares);
  while (pool->unused) {
    sph_array *const array = pool->unused;
    pool->unused = array->next;
    sph_free(array->values);
    sph_free(array);
  }
}
