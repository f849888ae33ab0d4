#pragma once

#include "export/source_pruner.h"
#include "settings/settings.h"

namespace penumbra::exporting {

struct Target {
    std::string name;
    std::string format;
    std::string value;  // an expression; in a pass with several targets, of `result`
};

// A texture of the host's, and the earlier target that it stands for in one pass.
struct PassInput {
    std::string texture;
    std::string target;
    std::string sampler = "pointClamp";
};

struct PassRecipe {
    std::string name;
    std::vector<PassInput> inputs;
    std::vector<Target> outputs;
    std::string looks;   // what its first target should look like
    std::string result;  // a declaration of that name, if it has several targets
    bool overMap = false;
    int divisor = 1;
    bool makesMips = false;
    std::string eachLine;  // "row" or "column", for a compute pass that walks along each
};

// How a technique's functions join into passes. Expressions may use `texel`, `parameters` and `frame`.
struct Recipe {
    std::vector<std::string> sources;  // in shaders/techniques, after common.h
    std::string parameterType;
    Values parameters;
    std::vector<PassRecipe> passes;  // before the last, which writes the mask
    std::vector<PassInput> maskInputs;
    std::string visibility;   // of `receiver`
    bool setsRadius = false;  // that expression needs a float named `radius` to write to
    std::string needsFilter;  // of `pixel`; with none, every pixel does
    std::string classified;
};

// Throws UsageError for a technique that has no shader of ours.
Recipe recipeOf(const TechniqueSettings& settings);

std::string literal(bool value);
std::string literal(int value);
std::string literal(double value);

}  // namespace penumbra::exporting
