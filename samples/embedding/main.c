/* Evaluates Fluxion from C.
 *
 *     cc main.c -I PREFIX/include -L PREFIX/lib -Wl,-rpath,PREFIX/lib -lfluxion -o embedding
 */
#include <fluxion/fluxion.h>

#include <stdio.h>

static fluxion_status show(fluxion_session* session, const char* text) {
  const fluxion_status status = fluxion_evaluate(session, text);
  printf("> %s\n", text);
  if (status != FLUXION_OK)
    printf("%s\n", fluxion_messages(session));
  else if (*fluxion_output(session) != '\0')
    printf("%s\n", fluxion_output(session));
  return status;
}

int main(void) {
  double slopes[2];
  fluxion_status status;
  fluxion_session* session = fluxion_open();
  if (session == NULL)
    return 1;

  show(session, "f(x, y) := x^2*sin(y)");
  show(session, "gradient(f)");
  show(session, "f(x, y) := )"); /* This fails, and f stays as it was. */
  show(session, "introduce Calculus");
  show(session, "Calculus::maximum(f(1, y), y, 0, pi)");

  show(session, "gradient(f)(3, 1)");
  status = fluxion_doubles(session, slopes, 2, NULL, NULL);
  if (status == FLUXION_OK)
    printf("as doubles: %.15g %.15g\n", slopes[0], slopes[1]);

  fluxion_close(session);
  return status == FLUXION_OK ? 0 : 1;
}
