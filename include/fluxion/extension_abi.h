/* The binary interface between fluxc and an extension. Extensions are written against
 * <fluxion/extension.hpp>, which wraps it and documents it.
 *
 * A later version only adds enumerators, and fields at the end of these structures. */
#ifndef FLUXION_EXTENSION_ABI_H
#define FLUXION_EXTENSION_ABI_H

#include <stddef.h>

#define FLUXION_EXTENSION_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

/* A value or a syntax tree. Each handle that the host returns is released once. */
typedef struct fluxion_handle fluxion_handle;
typedef struct fluxion_context fluxion_context;

typedef enum fluxion_kind {
  FLUXION_NUMBER = 0,
  FLUXION_SYMBOL = 1,
  FLUXION_FORMULA = 2,
  FLUXION_BOOLEAN = 3,
  FLUXION_MATRIX = 4,
  FLUXION_SET = 5,
  FLUXION_SEQUENCE = 6,
  FLUXION_FUNCTION = 7,
  FLUXION_TEXT = 8,
  FLUXION_ERROR = 9,
  FLUXION_SYNTAX = 10
} fluxion_kind;

typedef enum fluxion_form { FLUXION_AS_TEXT = 0, FLUXION_AS_LATEX = 1, FLUXION_AS_HEAD = 2 } fluxion_form;

typedef enum fluxion_role {
  FLUXION_CONSTANT = 0,
  FLUXION_VALUE_FUNCTION = 1,
  FLUXION_REAL_FUNCTION = 2,
  FLUXION_MACRO = 3
} fluxion_role;

/* Borrows the arguments. Gives a new handle, or null for "no exact value". */
typedef fluxion_handle* (*fluxion_callback)(void* data, fluxion_handle* const* arguments, size_t count);

typedef struct fluxion_member {
  fluxion_role role;
  const char* name;
  const char* parameters;
  const char* help; /* Empty for a private member. */
  const char* code; /* A constant's Fluxion, or a real function's C++. */
  fluxion_callback callback;
  void* data;
  double (*numeric)(const double* arguments);
  const char* const* derivatives;
  size_t derivative_count;
} fluxion_member;

/* None of these unwinds: what fails gives a handle of kind FLUXION_ERROR. */
typedef struct fluxion_host {
  unsigned version;
  /* Copies the member's strings. */
  void (*define)(fluxion_context* context, const fluxion_member* member);
  /* Reports that the context cannot be made. */
  void (*refuse)(fluxion_context* context, const char* reason);
  fluxion_handle* (*copy)(const fluxion_handle* handle);
  void (*release)(fluxion_handle* handle);
  /* A number, a symbol, an error or, with its LaTeX, a text. */
  fluxion_handle* (*make)(fluxion_kind kind, const char* text, const char* latex);
  fluxion_handle* (*evaluate)(const char* code, fluxion_handle* const* values, size_t count);
  fluxion_handle* (*expand)(const char* code, fluxion_handle* const* parts, size_t count);
  fluxion_kind (*kind)(const fluxion_handle* handle);
  /* A text to `read`. */
  fluxion_handle* (*show)(const fluxion_handle* handle, fluxion_form form);
  /* Of a text or an error. It lasts as long as the handle. */
  const char* (*read)(const fluxion_handle* handle);
  /* Null past the last one. */
  fluxion_handle* (*part)(fluxion_handle* handle, size_t index);
  double (*to_double)(const fluxion_handle* handle);
} fluxion_host;

/* A shared library exports one of these as `fluxion_extension_entry`. */
typedef struct fluxion_extension {
  unsigned version;
  void (*define)(const fluxion_host* host, fluxion_context* context);
} fluxion_extension;

#ifdef __cplusplus
}
#endif

#endif
