"""The shift scheduling benchmark of Tim Curtois and Rong Qu, against its best known values."""
