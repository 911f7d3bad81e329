#include "instrument/entry.h"

#include "base/text.h"
#include "instrument/names.h"

enum { SCRATCH_SIZE = 4096, MOST_SUGGESTIONS = 8 };

static LLVMTypeRef parameter_type(LLVMValueRef function, unsigned index) {
    return LLVMTypeOf(LLVMGetParam(function, index));
}

// A C++ function that returns an object has the place for it as a hidden first parameter.
static unsigned first_visible_parameter(LLVMValueRef function) {
    return LLVMCountParams(function) && find_attribute(function, 1, "sret");
}

// With opaque pointers, any pointer may be text.
static bool takes_text(LLVMValueRef function) {
    unsigned first = first_visible_parameter(function);
    return first < LLVMCountParams(function) &&
           parameter_type(function, first) == byte_pointer_type();
}

static bool is_called(LLVMValueRef function, const char *name) {
    char *full = qualified_name(name_of(function));
    bool same =
        !strcmp(name_of(function), name) || !strcmp(full, name) || !strcmp(unqualified(full), name);
    free(full);
    return same;
}

// Among overloads, the first that takes text.
static LLVMValueRef find_function(LLVMModuleRef module, const char *name) {
    LLVMValueRef found = NULL;
    each_function (function, module)
        if (!LLVMIsDeclaration(function) && is_called(function, name) &&
            (!found || (!takes_text(found) && takes_text(function))))
            found = function;
    return found;
}

static bool report_missing(LLVMModuleRef module, const char *name, Error *error) {
    Text likely = {0};
    int count = 0;
    each_function (function, module) {
        if (LLVMIsDeclaration(function) || LLVMGetLinkage(function) != LLVMExternalLinkage ||
            !takes_text(function) || ++count > MOST_SUGGESTIONS)
            continue;
        char *full = qualified_name(name_of(function));
        text_append_format(&likely, "%s%s", count == 1 ? "; likely ones: " : ", ", full);
        free(full);
    }
    error_set(error,
              "no entry: the sources define no function %s (a static one that nothing calls is "
              "not compiled)\nname the function that takes the input with --entry FUNC%s",
              name, text_string(&likely));
    array_free(&likely);
    return false;
}

static LLVMValueRef new_scratch(LLVMModuleRef module) {
    LLVMTypeRef type = LLVMArrayType(LLVMInt8Type(), SCRATCH_SIZE);
    LLVMValueRef scratch = LLVMAddGlobal(module, type, "");
    LLVMSetInitializer(scratch, LLVMConstNull(type));
    LLVMSetLinkage(scratch, LLVMPrivateLinkage);
    LLVMSetAlignment(scratch, 16);
    return scratch;
}

static EntryResult result_of(LLVMTypeRef type) {
    if (is_pointer(type))
        return RETURNS_POINTER;
    if (!integer_width(type))
        return RETURNS_NOTHING;
    return integer_width(type) == 1 ? RETURNS_BOOL : RETURNS_INTEGER;
}

// Returning from main runs the exit handlers.
static void build_exit(LLVMModuleRef module, LLVMBuilderRef builder, LLVMValueRef result) {
    LLVMTypeRef status_type = LLVMInt32Type();
    LLVMTypeRef type = LLVMFunctionType(LLVMVoidType(), &status_type, 1, false);
    LLVMValueRef function = LLVMGetNamedFunction(module, "exit");
    LLVMValueRef status = LLVMBuildTrunc(builder, result, status_type, "");
    LLVMBuildCall2(builder, type, function ? function : LLVMAddFunction(module, "exit", type),
                   &status, 1, "");
}

static void build_wrapper(LLVMModuleRef module, LLVMValueRef function, const Entry *entry) {
    LLVMTypeRef parameters[] = {byte_pointer_type(), LLVMInt64Type()};
    LLVMValueRef wrapper = LLVMAddFunction(module, ENTRY_SYMBOL,
                                           LLVMFunctionType(LLVMInt64Type(), parameters, 2, false));
    LLVMBuilderRef builder = LLVMCreateBuilder();
    LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlock(wrapper, ""));

    unsigned data_at = entry->kind == ENTRY_MAIN ? 1 : first_visible_parameter(function);
    unsigned size_at = entry->kind == ENTRY_MAIN ? 0 : data_at + 1;
    ValueArray arguments = {0};
    for (unsigned i = 0; i < LLVMCountParams(function); i++) {
        LLVMTypeRef type = parameter_type(function, i);
        LLVMValueRef argument = LLVMConstNull(type);
        if (is_pointer(type))
            argument = LLVMBuildPointerCast(
                builder, i == data_at ? LLVMGetParam(wrapper, 0) : new_scratch(module), type, "");
        else if (i == size_at && entry->kind != ENTRY_STRING)
            argument = LLVMBuildIntCast2(builder, LLVMGetParam(wrapper, 1), type, false, "");
        array_push(&arguments, argument);
    }
    LLVMValueRef call = LLVMBuildCall2(builder, LLVMGlobalGetValueType(function), function,
                                       arguments.items, arguments.count, "");
    LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(function));
    LLVMValueRef result = constant64(0);
    if (entry->result == RETURNS_POINTER)
        result = LLVMBuildPtrToInt(builder, call, LLVMInt64Type(), "");
    else if (entry->result != RETURNS_NOTHING)
        result =
            LLVMBuildIntCast2(builder, call, LLVMInt64Type(), entry->result != RETURNS_BOOL, "");
    if (entry->kind == ENTRY_MAIN && LLVMGetNamedFunction(module, "atexit"))
        build_exit(module, builder, result);
    LLVMBuildRet(builder, result);
    LLVMDisposeBuilder(builder);
    array_free(&arguments);
}

bool entry_add(LLVMModuleRef module, const char *name, Entry *entry, Error *error) {
    bool is_main = strcmp(name, "main") == 0;
    LLVMValueRef function = find_function(module, name);
    if (!function)
        return report_missing(module, name, error);
    if (!is_main && !takes_text(function))
        return failure(error,
                       "%s takes neither (const char *) nor (pointer, length)\nname another "
                       "function with --entry, or add a source file with one that calls it",
                       name);
    unsigned second = first_visible_parameter(function) + 1;
    bool takes_length =
        second < LLVMCountParams(function) && integer_width(parameter_type(function, second)) >= 16;
    entry->kind = is_main ? ENTRY_MAIN : takes_length ? ENTRY_BUFFER : ENTRY_STRING;
    entry->result = result_of(LLVMGetReturnType(LLVMGlobalGetValueType(function)));
    build_wrapper(module, function, entry);
    return true;
}
