// The parser's whole state at the moment its lexer is first called, to start later runs from.
//
// An interpreter may take longer to set itself up than to parse. Until the lexer starts, the text
// has at most been measured and copied, so a checkpoint serves every text of the same length that
// passes the same scans: its bytes are written over the copies.
#ifndef DRIPSTONE_RUNTIME_CHECKPOINT_H
#define DRIPSTONE_RUNTIME_CHECKPOINT_H

#include <stdbool.h>
#include <stddef.h>

// Whether a run of machine.text should first be made to take one.
bool checkpoint_is_wanted(void);
// For a run over bytes that has just been started: it will end where it takes the checkpoint.
void checkpoint_arm(void);
void checkpoint_disarm(void);
// From the lexer's entry. It returns in a run that has been resumed, or if it is not armed.
void checkpoint_take(void);
// Makes the run that has just been started, if there is a checkpoint for its text.
bool checkpoint_resume(void);
void checkpoints_forget(void);

#endif
