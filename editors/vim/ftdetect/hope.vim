" vint: -ProhibitAutocmdWithNoGroup
autocmd BufNewFile,BufRead *.hop setlocal filetype=hope
autocmd BufNewFile,BufRead *.hll setlocal filetype=hll
