/* The vectors that the processor keeps for itself. */
#pragma once

#include <stdbool.h>

enum exception_vector {
    EXC_DE = 0,
    EXC_DB = 1,
    EXC_NMI = 2,
    EXC_BP = 3,
    EXC_OF = 4,
    EXC_BR = 5,
    EXC_UD = 6,
    EXC_NM = 7,
    EXC_DF = 8,
    EXC_TS = 10,
    EXC_NP = 11,
    EXC_SS = 12,
    EXC_GP = 13,
    EXC_PF = 14,
    EXC_MF = 16,
    EXC_AC = 17,
    EXC_MC = 18,
    EXC_XF = 19,
    EXC_VE = 20,
    EXC_CP = 21,
    EXC_HV = 28,
    EXC_VC = 29,
    EXC_SX = 30,
    EXCEPTION_COUNT = 32,
};

static inline bool exception_has_error_code(unsigned vector)
{
    return vector == EXC_DF || (vector >= EXC_TS && vector <= EXC_PF) || vector == EXC_AC ||
           vector == EXC_CP || vector == EXC_VC || vector == EXC_SX;
}

/* "#UD" and so on; "#--" for a reserved vector. */
static inline const char *exception_mnemonic(unsigned vector)
{
    static const char names[EXCEPTION_COUNT][4] = {
        [EXC_DE] = "#DE", [EXC_DB] = "#DB", [EXC_NMI] = "NMI", [EXC_BP] = "#BP", [EXC_OF] = "#OF",
        [EXC_BR] = "#BR", [EXC_UD] = "#UD", [EXC_NM] = "#NM",  [EXC_DF] = "#DF", [EXC_TS] = "#TS",
        [EXC_NP] = "#NP", [EXC_SS] = "#SS", [EXC_GP] = "#GP",  [EXC_PF] = "#PF", [EXC_MF] = "#MF",
        [EXC_AC] = "#AC", [EXC_MC] = "#MC", [EXC_XF] = "#XF",  [EXC_VE] = "#VE", [EXC_CP] = "#CP",
        [EXC_HV] = "#HV", [EXC_VC] = "#VC", [EXC_SX] = "#SX",
    };

    return vector < EXCEPTION_COUNT && names[vector][0] ? names[vector] : "#--";
}
