#include "techniques/hard.h"

float visibility(Receiver receiver) {
    return hardVisibility(receiver);
}
