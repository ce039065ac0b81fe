// Each row names a file of this folder, which defines NAME_operator(). A first bank tries them in this order.
MODCSA_ROW(reheat)
MODCSA_ROW(split)
MODCSA_ROW(fresh)
MODCSA_ROW(trials)
MODCSA_ROW(fuse)
MODCSA_ROW(shake)
MODCSA_ROW(recombine)
MODCSA_ROW(mean_field)
