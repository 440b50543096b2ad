#include "loader/settings/accents.h"

#include "text/bytes.h"
#include "text/unicode.h"

/* Each combining mark's letters, plain and then accented: those of European languages. */
static const struct {
    uint16_t mark;
    const char *pairs;
} accents[] = {
    {0x300, "AÀEÈIÌOÒUÙaàeèiìoòuù"},                             /* grave */
    {0x301, "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzź"}, /* acute */
    {0x302, "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ"}, /* circumflex */
    {0x303, "AÃNÑOÕaãnñoõIĨiĩUŨuũ"},                             /* tilde */
    {0x304, "AĀaāEĒeēIĪiīOŌoōUŪuū"},                             /* macron */
    {0x306, "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў"},                 /* breve */
    {0x307, "CĊcċEĖeėGĠgġIİZŻzż"},                               /* dot above */
    {0x308, "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸЕЁІЇеёії"},                 /* diaeresis */
    {0x30a, "AÅaåUŮuů"},                                         /* ring above */
    {0x30b, "OŐoőUŰuű"},                                         /* double acute */
    {0x30c, "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž"},             /* caron */
    {0x326, "SȘsșTȚtț"},                                         /* comma below */
    {0x327, "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ"},                 /* cedilla */
    {0x328, "AĄaąEĘeęIĮiįUŲuų"},                                 /* ogonek */
};

/* 0 if the two make no letter. */
static uint32_t joined(uint32_t letter, uint32_t mark)
{
    for (size_t i = 0; i < COUNT_OF(accents); i++) {
        for (const char *pair = accents[i].pairs; accents[i].mark == mark && *pair;) {
            uint32_t plain = utf8_next(&pair), accented = utf8_next(&pair);

            if (plain == letter)
                return accented;
        }
    }
    return 0;
}

bool accents_join(char *text)
{
    bool changed = false;

    while (*text) {
        const char *second = text;
        uint32_t letter = utf8_next(&second);
        const char *rest = second;
        uint32_t accented = *rest ? joined(letter, utf8_next(&rest)) : 0;

        if (accented) {
            text += utf8_encode(text, accented);
            memmove(text, rest, strlen(rest) + 1);
            changed = true;
        } else {
            text += second - text;
        }
    }
    return changed;
}
