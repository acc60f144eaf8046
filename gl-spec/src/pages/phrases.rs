//! The turns of phrase in which pages state errors, and the conditions that they mean.
//!
//! A phrase is matched against a clause without its articles, in the present tense. In a phrase, `a|b` is either
//! word, `a?` may be missing, and `...` is any words. `<subject>` is one or more parameters, or those of the clause
//! before; `<commands>` says whom the error concerns. `<set>`, `<term>` and `<enum>` are captured. In a meaning, `$` is
//! the subject, `$1` the first capture, and `;` separates conditions of which each is an error.

/// The clause holds only where this extension is missing.
pub(super) const WITHOUT: &str = "without ";
/// Every other command is an error between glBegin and glEnd.
pub(super) const ALL_OTHERS: &str = "all others";

pub(super) const PHRASES: &[(&str, &str)] = &[
    // Between glBegin and glEnd.
    ("command|function other than <commands> is called|executed between ... glend", ALL_OTHERS),
    ("<commands> is called|executed between ... glend", "inside_begin_end"),
    ("<commands> is called within glbegin / glend sequence", "inside_begin_end"),
    ("<commands> is executed without ... glbegin", "outside_begin_end"),
    ("<commands> is called before corresponding glbegin is called", "outside_begin_end"),
    // Stacks.
    ("<commands> is called while client attribute stack is full", "full(client_attribute)"),
    ("<commands> is called while client attribute stack is empty", "empty(client_attribute)"),
    ("<commands> is called while attribute stack is full", "full(attribute)"),
    ("<commands> is called while attribute stack is empty", "empty(attribute)"),
    ("<commands> is called while current? matrix stack is full", "full(matrix)"),
    ("<commands> is called while current? matrix stack contains|contained only single matrix", "empty(matrix)"),
    ("<commands> is called while name stack is full", "full(name)"),
    ("<commands> is called while name stack is empty", "empty(name)"),
    // Enums.
    (
        "<subject> is not one? of? ... accepted|allowable defined? value|values|constant|format constant?",
        "not_accepted($)",
    ),
    ("<subject> is not type constant", "not_accepted($)"),
    ("<subject> is not one of values listed ...", "not_accepted($)"),
    ("<subject> is not <set> , or one of accepted ... constants", "not_accepted($)"),
    ("<subject> is set to unaccepted value", "not_accepted($)"),
    ("<subject> is any value other than ... defined constant values", "not_accepted($)"),
    ("<subject> should have had? defined constant value ( ... ) and does not", "value_not_accepted"),
    ("<subject> is not|neither one? of? <set>", "$ not in ($1)"),
    ("<subject> is any? value other than <set>", "$ not in ($1)"),
    ("<subject> is one of these? generic compressed internal formats : <set>", "$ in ($1)"),
    (
        "<subject> is one of six cube map 2d image targets",
        "$ in (GL_TEXTURE_CUBE_MAP_POSITIVE_X, \
        GL_TEXTURE_CUBE_MAP_NEGATIVE_X, GL_TEXTURE_CUBE_MAP_POSITIVE_Y, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, \
        GL_TEXTURE_CUBE_MAP_POSITIVE_Z, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z)",
    ),
    ("<subject> is one? of? <set>", "$ in ($1)"),
    ("any bit other than ... defined bits is set in <subject>", "other_bits($)"),
    // Numbers.
    ("<subject> is negative value?", "$ < 0"),
    ("<subject> is not positive|postitive", "$ <= 0"),
    ("<subject> is? less than or equal to <term>", "$ <= $1"),
    ("<subject> is? greater than or equal to <term>", "$ >= $1"),
    ("<subject> is? less|smaller than <term>", "$ < $1"),
    ("<subject> is? greater|larger than <term>", "$ > $1"),
    ("<subject> is? greater than log|log2|log2max ... returned value of <enum>", "$ > log2(get($1))"),
    ("<subject> > log ... returned value of <enum>", "$ > log2(get($1))"),
    ("<subject> is? greater than maximum number of lods ...", "$ > log2(get(GL_MAX_TEXTURE_SIZE))"),
    ("<subject> is equal to <term>", "$ == $1"),
    ("<subject> = <term>", "$ == $1"),
    ("<subject> < <term>", "$ < $1"),
    ("<term> and <term> parameters is not equal", "$1 != $2"),
    ("<subject> is not power of two", "not power_of_two($)"),
    (
        "<subject> cannot|could not? be represented as 2|2n ... border ... integer value? of? n|k",
        "not power_of_two($ - 2 * border)",
    ),
    ("non power of two textures is not supported", "without GL_ARB_texture_non_power_of_two"),
    // A name and its value.
    ("value specified for <set> is less than <term>", "pname in ($1) and param < $2"),
    ("value specified for <set> is not <set>", "pname in ($1) and param not in ($2)"),
    ("<subject> value for <set> is not one of <set>", "pname in ($1) and $ not in ($2)"),
    (
        "spot exponent value is specified outside range [ <term> , <term> ]",
        "pname == GL_SPOT_EXPONENT and (param < $1 or param > $2)",
    ),
    (
        "spot cutoff is specified outside range [ <term> , <term> ] ( except for special value <term> )",
        "pname == GL_SPOT_CUTOFF and (param < $1 or param > $2) and param != $3",
    ),
    (
        "negative attenuation factor is specified",
        "pname in (GL_CONSTANT_ATTENUATION, GL_LINEAR_ATTENUATION, GL_QUADRATIC_ATTENUATION) and param < 0",
    ),
    (
        "specular exponent outside range of? [ <term> , <term> ] is specified",
        "pname == GL_SHININESS and (param < $1 or param > $2)",
    ),
    (
        "negative row length , pixel skip , or row skip value is specified",
        "pname in (GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS, GL_UNPACK_ROW_LENGTH, \
         GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_ROWS) and param < 0",
    ),
    (
        "alignment is specified as other than <set>",
        "pname in (GL_PACK_ALIGNMENT, GL_UNPACK_ALIGNMENT) and param not in ($1)",
    ),
    // The state of the context.
    ("there is no accumulation buffer", "get(GL_ACCUM_RED_BITS) == 0"),
    ("there is no depth buffer", "get(GL_DEPTH_BITS) == 0"),
    ("there is no stencil buffer", "get(GL_STENCIL_BITS) == 0"),
    ("gl|opengl is in color index mode", "get(GL_INDEX_MODE) != 0"),
    ("color buffers store|stored rgba ... components", "get(GL_RGBA_MODE) != 0"),
    ("<commands> is called and value of <enum> is not <enum>", "get($1) != $2"),
    ("<commands> is called while render mode is <enum>", "get(GL_RENDER_MODE) == $1"),
    (
        "<commands> is called with argument gl_select before ... once",
        "mode == GL_SELECT and get(GL_SELECTION_BUFFER_POINTER) == 0",
    ),
    (
        "<commands> is called with argument gl_feedback before ... once",
        "mode == GL_FEEDBACK and get(GL_FEEDBACK_BUFFER_POINTER) == 0",
    ),
    ("<commands> is called without preceding glnewlist", "get(GL_LIST_INDEX) == 0"),
    ("<commands> is called while display list is being defined", "get(GL_LIST_INDEX) != 0"),
    ("none of buffers indicated by <subject> exists|existed", "@no_such_draw_buffer($)"),
    ("<subject> specifies|specified buffer that does not exist", "@no_such_read_buffer($)"),
    ("<subject> is less than number of values in control point", "@stride_is_too_small(target, $)"),
    // Textures.
    ("any? element in <subject> is 0", "@any_is_no_texture($)"),
    ("any? element? in? <subject> does not name|contain texture identifier?", "@any_is_no_texture($)"),
    ("<subject> is previously created with target that doesn't match ...", "@texture_has_other_target(target, $)"),
    ("<subject> does not have same dimensionality as target", "@texture_has_other_target(target, $)"),
    ("texture|texure array has|is not been? defined by ... operation", "@level_is_undefined(target, level)"),
    ("<subject> < - b , or? if? ( ... + <term> ) > ( w - b )", "@outside_level(target, level, 0, $, $1)"),
    ("<subject> < - b , or? if? ( ... + <term> ) > ( h - b )", "@outside_level(target, level, 1, $, $1)"),
    ("<subject> < - b , or? if? ( ... + <term> ) > ( d - b )", "@outside_level(target, level, 2, $, $1)"),
    ("<commands> is used to retrieve texture that is in uncompressed ...", "@level_is_uncompressed(target, level)"),
    (
        "<enum> is queried on texture images with uncompressed ...",
        "pname == $1 and @level_is_uncompressed(target, level)",
    ),
    // Buffer objects.
    ("reserved buffer object name 0 is bound to <subject>", "@no_buffer_bound($)"),
    ("buffer object being updated|queried is mapped", "@buffer_is_mapped(target)"),
    ("<commands> is executed for buffer object whose data store is already mapped", "@buffer_is_mapped(target)"),
    (
        "<commands> is executed for buffer object whose data store is not currently mapped",
        "@buffer_is_unmapped(target)",
    ),
    ("together they define region ... beyond ... store", "@outside_buffer(target, offset, size)"),
    ("non 0 buffer object name is bound to enabled array and ... mapped", "@array_is_mapped()"),
    (
        "non 0 buffer object name is bound to enabled array or element array and ... mapped",
        "@array_is_mapped(); @elements_are_mapped()",
    ),
    ("non 0 buffer object name is bound to <enum> target and ... mapped", "@pixel_buffer_is_mapped($1)"),
    ("non 0 buffer object name is bound to <enum> target and ... exceed data store size", "@outside_pixel_buffer($1)"),
    (
        "non 0 buffer object name is bound to <enum> target and ... not evenly divisible ...",
        "@misaligned_in_pixel_buffer($1)",
    ),
    // Queries.
    ("<commands> is executed while query object of same <subject> is already active", "@query_is_active($)"),
    ("<commands> is executed when query object of same <subject> is not active", "@no_query_is_active($)"),
    ("<subject> is name of already|currently active query object", "@is_active_query($)"),
    ("<subject> is not name of query object", "@is_no_query($)"),
    // Memory.
    ("gl is unable to ...", "@out_of_memory()"),
    ("<commands> is executed if gl is unable to ...", "@out_of_memory()"),
    ("there is insufficient memory ...", "@out_of_memory()"),
];
