// Draws in every serial function, from the list that link.sh makes, and prints the versions.
#include <cstdio>
#include <sapphire/sapphire.h>

void (*functions[])() = {
#define FUNCTION(name) reinterpret_cast<void (*)()>(name),
#include "functions.inc"
};

int main() {
  std::printf("library %s, headers %d.%d.%d\n", sapphire_version(), SAPPHIRE_VERSION_MAJOR,
              SAPPHIRE_VERSION_MINOR, SAPPHIRE_VERSION_PATCH);
}
