/* Reads the command line with getopt_long, checks the values, and prints the help. */
#include "options.h"

#include "ranks.h"

#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void options_refuse(const char *program, const char *format, ...) {
  char complaint[4096];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(complaint, sizeof complaint, format, arguments);
  va_end(arguments);
  ranks_fail(2, "%s: %s; see --help", program, complaint);
}

/* Whether an argument is --name or --name=value. */
static bool spells_out(const char *argument, const char *name) {
  return strncmp(argument, "--", 2) == 0 && strcspn(argument + 2, "=") == strlen(name) &&
         strncmp(argument + 2, name, strlen(name)) == 0;
}

bool option_is_given(const char *name, int argc, char **argv) {
  for (int i = 1; i < argc; i++)
    if (spells_out(argv[i], name))
      return true;
  return false;
}

static const char *next_choice(const char *choice) {
  const char *const bar = strchr(choice, '|');
  return bar ? bar + 1 : NULL;
}

static void print_default(const option *o) {
  if (o->kind == OPTION_INTEGER)
    printf("=%d", *(const int *)o->target);
  else if (o->kind == OPTION_REAL)
    printf("=%g", *(const double *)o->target);
  else if (o->kind == OPTION_TEXT)
    printf("=%s", *(const char **)o->target);
  else if (o->kind == OPTION_POINTS)
    printf("=x[,y][,z][,p]");
  if (o->kind != OPTION_CHOICE)
    return;
  const char *choice = o->choices;
  for (int i = 0; i < *(const int *)o->target; i++)
    choice = next_choice(choice);
  printf("=%.*s", (int)strcspn(choice, "|"), choice);
}

static void print_help(const char *program, const char *summary, const option *const *lists) {
  printf("Usage: %s [options]\n%s\n\nOptions, with their defaults:\n", program, summary);
  for (; *lists; lists++)
    for (const option *o = *lists; o->kind != OPTION_END; o++) {
      printf("  --%s", o->name);
      print_default(o);
      printf("\n      %s\n", o->help);
      if (o->kind == OPTION_CHOICE)
        printf("      one of %s\n", o->choices);
    }
}

static double read_number(const char *program, const option *o, const char *text) {
  char *end = NULL;
  const double value = strtod(text, &end);
  const bool whole = o->kind == OPTION_INTEGER;
  if (end == text || *end != '\0' || !isfinite(value) || (whole && value != floor(value)))
    options_refuse(program, "--%s=%s is not a %snumber", o->name, text, whole ? "whole " : "");
  if (value < o->least || value > o->most)
    options_refuse(program, "--%s=%s must lie between %g and %g", o->name, text, o->least, o->most);
  return value;
}

static int read_choice(const char *program, const option *o, const char *text) {
  int position = 0;
  for (const char *choice = o->choices; choice; choice = next_choice(choice), position++)
    if (strcspn(choice, "|") == strlen(text) && strncmp(choice, text, strlen(text)) == 0)
      return position;
  options_refuse(program, "--%s=%s is not one of %s", o->name, text, o->choices);
}

static void read_point(const char *program, const option *o, const char *text) {
  point_list *const list = o->target;
  if (list->count == MOST_POINTS)
    options_refuse(program, "--%s is given more than %d times", o->name, MOST_POINTS);
  int *const length = &list->length[list->count];
  char *end = NULL;
  for (const char *next = text; !end || *end != '\0'; next = end + 1) {
    const double value = strtod(next, &end);
    if (end == next || (*end != ',' && *end != '\0') || *length == 4 || !isfinite(value))
      options_refuse(program, "--%s=%s is not up to four numbers with commas between", o->name,
                     text);
    list->coordinates[list->count][(*length)++] = value;
  }
  list->count++;
}

/* `text` is what followed the equals sign, or NULL. */
static void read_value(const char *program, const option *o, const char *text) {
  if ((o->kind == OPTION_FLAG) != !text)
    options_refuse(program, text ? "--%s takes no value" : "--%s needs =value", o->name);
  if (o->kind == OPTION_FLAG)
    *(bool *)o->target = true;
  else if (o->kind == OPTION_INTEGER)
    *(int *)o->target = (int)read_number(program, o, text);
  else if (o->kind == OPTION_REAL)
    *(double *)o->target = read_number(program, o, text);
  else if (o->kind == OPTION_CHOICE)
    *(int *)o->target = read_choice(program, o, text);
  else if (o->kind == OPTION_TEXT)
    *(const char **)o->target = text;
  else
    read_point(program, o, text);
}

enum { MOST_OPTIONS = 64 };

/* The options of all lists, as getopt_long wants them and as we do. */
typedef struct option_table {
  struct option names[MOST_OPTIONS + 1];
  const option *options[MOST_OPTIONS];
} option_table;

/* Every value is optional to getopt_long, which then never takes the next argument for one. */
static option_table gather(const char *program, const option *const *lists) {
  option_table table = {0};
  for (int count = 0; *lists; lists++)
    for (const option *o = *lists; o->kind != OPTION_END; o++, count++) {
      if (count == MOST_OPTIONS)
        ranks_fail(1, "%s has more than %d options; raise MOST_OPTIONS", program, MOST_OPTIONS);
      table.names[count] = (struct option){o->name, optional_argument, NULL, 0};
      table.options[count] = o;
    }
  return table;
}

void options_parse(const char *program, const char *summary, int argc, char **argv,
                   const option *const *lists) {
  if (option_is_given("help", argc, argv)) {
    print_help(program, summary, lists);
    ranks_stop();
    exit(0);
  }
  const option_table table = gather(program, lists);
  opterr = 0;
  while (optind < argc) {
    const char *const argument = argv[optind];
    int found = 0;
    const bool known = getopt_long(argc, argv, "+", table.names, &found) == 0;
    const option *const o = known ? table.options[found] : NULL;
    /* Abbreviations are refused, since any new option could change what one means. */
    if (!o || !spells_out(argument, o->name))
      options_refuse(program, "%s is not an option", argument);
    read_value(program, o, optarg);
  }
}
