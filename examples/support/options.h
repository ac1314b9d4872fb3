/* Command-line options of the form --name=value. */
#pragma once

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { MOST_POINTS = 256 };

typedef struct point_list {
  int count;
  int length[MOST_POINTS];
  double coordinates[MOST_POINTS][4];
} point_list;

typedef enum option_kind {
  OPTION_END,     /* closes a list */
  OPTION_FLAG,    /* bool */
  OPTION_INTEGER, /* int, from `least` to `most` */
  OPTION_REAL,    /* double, from `least` to `most` */
  OPTION_CHOICE,  /* int: a position in `choices` */
  OPTION_TEXT,    /* const char * */
  OPTION_POINTS   /* point_list; may be repeated */
} option_kind;

typedef struct example_option {
  const char *name;
  option_kind kind;
  void *target; /* holds the default */
  const char *help;
  double least, most;
  const char *choices; /* separated by | */
} option;

/* Reads the arguments into the options of all lists, which end with NULL. Exits with status 0 after
 * --help, and with status 2 after a bad argument. Call it once. */
void options_parse(const char *program, const char *summary, int argc, char **argv,
                   const option *const *lists);

bool option_is_given(const char *name, int argc, char **argv);

/* Prints a complaint about the command line and exits with status 2. */
void options_refuse(const char *program, const char *format, ...)
    __attribute__((format(printf, 2, 3), noreturn));

#ifdef __cplusplus
}
#endif
