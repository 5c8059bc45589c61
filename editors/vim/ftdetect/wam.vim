autocmd BufNewFile,BufRead *.wam,*.lam,*.gam,*.pam setfiletype wam
