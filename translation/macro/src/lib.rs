//! `tr!`. It is procedural because only such a macro can see the names that a format string captures.

use proc_macro::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprLit, Lit, LitStr, Token, parse_macro_input};

/// English text in the thread's language. It is written like `format!`, and gives a `&'static str` if it has no braces.
#[proc_macro]
pub fn tr(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input with Punctuated::<Expr, Token![,]>::parse_terminated);
    let all: Vec<&Expr> = input.iter().collect();
    let [Expr::Lit(ExprLit { lit: Lit::Str(template), .. }), arguments @ ..] = &all[..] else {
        return Error::new_spanned(&input, "expected a string literal").into_compile_error().into();
    };
    let text = template.value();
    if !text.contains(['{', '}']) && arguments.is_empty() {
        return quote!(::ferrule_translation::translate(#template)).into();
    }
    let (mut values, mut keys, mut next) = (Vec::new(), Vec::new(), 0);
    for hole in text.replace("{{", "").split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
        let (name, style) = hole.split_once(':').unwrap_or((hole, ""));
        let key = if name.is_empty() { next.to_string() } else { name.to_owned() };
        next += usize::from(name.is_empty());
        if keys.contains(&key) {
            continue;
        }
        // The template's span lets the format string see the caller's variables.
        let format = |name: &str| LitStr::new(&format!("{{{name}:{style}}}"), template.span());
        let (format, argument) = match key.parse::<usize>() {
            Ok(index) => (format(""), arguments.get(index)),
            Err(_) => (format(name), None),
        };
        values.push(quote!((#key, ::std::format_args!(#format, #argument))));
        keys.push(key);
    }
    if let Some(unused) = (0..arguments.len()).find(|index| !keys.contains(&index.to_string())) {
        return Error::new_spanned(arguments[unused], "the text has no place for this").into_compile_error().into();
    }
    quote!(::ferrule_translation::fill(::ferrule_translation::translate(#template), &[#(#values),*])).into()
}
