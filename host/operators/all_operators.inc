// Each row names a file of this folder, which defines NAME_operator(). A search tries them in this order.
MODCSA_ROW(split)
MODCSA_ROW(mean_field)
MODCSA_ROW(warm)
MODCSA_ROW(reheat)
MODCSA_ROW(trials)
MODCSA_ROW(fuse)
MODCSA_ROW(melt)
