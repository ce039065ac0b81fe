// Each row names a file of this folder, which defines NAME_operator(). A search tries them in this order.
MODCSA_ROW(reheat)
MODCSA_ROW(trials)
MODCSA_ROW(split)
MODCSA_ROW(fuse)
MODCSA_ROW(recombine)
MODCSA_ROW(mean_field)
