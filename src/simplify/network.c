#include "simplify/network.h"

uint32_t network_add(Network *self, const char *name, const char *place) {
    array_push(self, (Automaton){.name = string_copy(name),
                                 .place = place ? string_copy(place) : NULL,
                                 .state_count = 1});
    return self->count - 1;
}

void network_free(Network *self) {
    array_each (automaton, self) {
        free(automaton->name);
        free(automaton->place);
        array_free(&automaton->accepting);
        array_free(&automaton->arcs);
    }
    array_free(self);
}
