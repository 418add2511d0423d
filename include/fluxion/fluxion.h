/* Evaluates Fluxion from C. Link with -lfluxion.
 *
 * Any thread may call these; calls run one at a time. Text is UTF-8. Later versions only add to this. */
#ifndef FLUXION_H
#define FLUXION_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Definitions that last from one evaluation to the next. Sessions share none. */
typedef struct fluxion_session fluxion_session;

typedef enum fluxion_status {
  FLUXION_OK = 0,
  FLUXION_INVALID = 1,     /* The text is not a program, or an argument is null or out of range. */
  FLUXION_FAILED = 2,      /* A line gave an error literal, passed a limit or ran out of memory. */
  FLUXION_INTERRUPTED = 3, /* By fluxion_interrupt. */
  FLUXION_NOT_NUMBERS = 4, /* The value is not made of real numbers. */
  FLUXION_TOO_SMALL = 5    /* The buffer is; the shape has been written. */
} fluxion_status;

typedef enum fluxion_option {
  FLUXION_LATEX = 0,   /* 1 prints LaTeX. */
  FLUXION_BIGNUM = 1,  /* 1 allows integers of 2^64 and more. */
  FLUXION_MAX_WORK = 2 /* The steps that a line may take. */
} fluxion_option;

/* As in "0.1.0". */
const char* fluxion_version(void);

/* Null if there is no memory. */
fluxion_session* fluxion_open(void);
void fluxion_close(fluxion_session* session);

fluxion_status fluxion_set_option(fluxion_session* session, fluxion_option option, long long value);
/* `introduce` looks in the working folder, then in these, then in the standard library. Extensions, which
 * are native code, are loaded from these too. */
fluxion_status fluxion_add_folder(fluxion_session* session, const char* folder);

/* Runs one line or several, up to the first that fails. Unless all succeed, the session stays as it was. */
fluxion_status fluxion_evaluate(fluxion_session* session, const char* text);

/* What the last evaluation printed, and its errors and warnings, without the last line end. The strings
 * last until the next evaluation. */
const char* fluxion_output(const fluxion_session* session);
const char* fluxion_messages(const fluxion_session* session);

/* The value of the last evaluation's last line, rounded and row by row: a number, a boolean as 0 or 1, a
 * matrix, or a finite collection with a row for each element. `rows` and `columns` may be null. */
fluxion_status fluxion_doubles(fluxion_session* session, double* values, size_t capacity, size_t* rows,
                               size_t* columns);

/* Stops the evaluation that is running, if any. Safe in a signal handler, and does not wait. */
void fluxion_interrupt(void);

#ifdef __cplusplus
}
#endif

#endif
