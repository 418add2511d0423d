/* A host that uses GMP itself, and whose session runs out of memory. */

#include <fluxion/fluxion.h>

#include <gmp.h>
#include <stdio.h>
#include <sys/resource.h>

int main(void) {
  const struct rlimit space = {200 << 20, 200 << 20};
  void* (*before)(size_t) = NULL;
  void* (*after)(size_t) = NULL;
  mpz_t own;
  mpz_init(own);
  mpz_ui_pow_ui(own, 7, 1000);
  mp_get_memory_functions(&before, NULL, NULL);
  fluxion_session* session = fluxion_open();
  if (session == NULL || setrlimit(RLIMIT_AS, &space) != 0)
    return 1;
  fluxion_evaluate(session, "s := {2^(10^7)} x_n -> x_(n - 1) + 1\ns_1000 > 0");
  puts(fluxion_output(session));
  fluxion_evaluate(session, "modulo(1000, 7^2000)");
  puts(fluxion_output(session));
  fluxion_close(session);
  mp_get_memory_functions(&after, NULL, NULL);
  mpz_mul(own, own, own);
  printf("%lu %s\n", mpz_fdiv_ui(own, 1000), before == after ? "same allocator" : "another allocator");
  mpz_clear(own);
  return 0;
}
