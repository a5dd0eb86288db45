#include "scene/file/foreign.h"

#include "scene/file/input.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { HEAD_BYTES = 1024, ANYWHERE = -1, MOST_FOLDER_ENTRIES = 32 };

typedef struct format {
    const char *name;
    const char *endings; /* parted by spaces */
    const char *magic;   /* NULL if it has none */
    int offset;
    unsigned read_as; /* each bvs_wanted that Bevel reads it for */
    const char *advice;
} format;

#define CONVERT(command) "convert it with `" command "`"
#define TO_NIFTI CONVERT("plastimatch convert --input FILE --output-img OUT.nii.gz")
#define TO_STL CONVERT("meshio convert FILE OUT.stl")
#define BY_ASSIMP CONVERT("assimp export FILE OUT.stl") ", and give its \"space\" and \"scale\""
#define BY_SLICER(ending) "load it in 3D Slicer, and save it as " ending
#define NO_PLACE "it does not say where it lies in the patient, so "

/* Where two match, the first counts. */
static const format formats[] = {
    {"DICOM", ".dcm .dicom .ima", "DICM", 128, 0,
     "convert a series with `dcm2niix -z y -o OUT FOLDER`, an RTSTRUCT with `plastimatch convert "
     "--input FILE --fixed CT.nii.gz --output-prefix OUT`, or a SEG with dcmqi's "
     "`segimage2itkimage "
     "--inputDICOM FILE --outputDirectory OUT`"},
    {"MINC", ".mnc .mnc.gz", "CDF\1", 0, 0, CONVERT("mnc2nii FILE OUT.nii")},
    {"AFNI's HEAD and BRIK", ".head .brik .brik.gz", NULL, 0, 0, CONVERT("3dAFNItoNIFTI FILE")},
    {"Philips PAR/REC", ".par .rec", NULL, 0, 0, CONVERT("parrec2nii FILE")},
    {"GIPL", ".gipl .gipl.gz", "\xef\xff\xe9\xb0", 252, 0, TO_NIFTI},
    {"a VTK image", "", "DATASET STRUCTURED_POINTS", ANYWHERE, 0, TO_NIFTI},
    {"a VTK image", ".vti", "type=\"ImageData\"", ANYWHERE, 0, BY_SLICER(".nrrd")},
    {"a VTK unstructured grid", "", "DATASET UNSTRUCTURED_GRID", ANYWHERE, 0,
     TO_STL " if it is a surface, else with ParaView's Extract Surface"},
    {"a VTK unstructured grid", ".vtu", "type=\"UnstructuredGrid\"", ANYWHERE, 0,
     TO_STL " if it is a surface, else with ParaView's Extract Surface"},
    {"an OFF, Gmsh or Medit mesh", ".off .msh .mesh", NULL, 0, 0, TO_STL},
    {"glTF", ".gltf .glb", "glTF", 0, 0, BY_ASSIMP},
    {"a 3D scene", ".3mf .fbx .dae .3ds .x3d .wrl", NULL, 0, 0, BY_ASSIMP},
    {"a CAD model", ".step .stp .iges .igs", "ISO-10303-21", 0, 0,
     CONVERT("gmsh -2 FILE -o OUT.stl")},
    {"GIFTI", ".gii", "<GIFTI", ANYWHERE, 0,
     CONVERT("mris_convert FILE OUT.stl") ", and give \"space\": \"RAS\""},
    {"a FreeSurfer surface", ".pial .white", "\xff\xff\xfe", 0, 0,
     CONVERT("mris_convert --to-scanner FILE OUT.stl") ", and give \"space\": \"RAS\""},
    {"HDF5", ".h5 .hdf5", "\x89HDF", 0, 0,
     "if it is an ITK transform, " CONVERT(
         "ConvertTransformFile 3 FILE OUT.tfm") " from ANTs, or " BY_SLICER(".tfm")},
    {"a MATLAB, ANTs or FSL matrix", ".mat", "MATLAB", 0, 0,
     "if it is an ITK transform, " CONVERT(
         "ConvertTransformFile 3 FILE OUT.tfm") " from ANTs, or " BY_SLICER(".tfm")},
    {"a Slicer scene", ".mrb .mrml", "<MRML", ANYWHERE, 0,
     "name the files in it; `unzip FILE` unpacks a .mrb"},
    {"a spreadsheet", ".xlsx .xls .ods", NULL, 0, 0, CONVERT("ssconvert FILE OUT.csv")},
    {"a NumPy array", ".npy .npz", "\x93NUMPY", 0, 0,
     NO_PLACE "save it with `nibabel.save(nibabel.Nifti1Image(array, affine), \"OUT.nii.gz\")`"},
    {"TIFF", ".tif .tiff", NULL, 0, 0, NO_PLACE TO_NIFTI ", adding --origin and --spacing"},
    {"a PNG picture", ".png", "\x89PNG", 0, 0, NO_PLACE BY_SLICER(".nrrd")},
    {"a JPEG picture", ".jpg .jpeg", "\xff\xd8\xff", 0, 0, NO_PLACE BY_SLICER(".nrrd")},
    {"a ZIP archive", ".zip", "PK\3\4", 0, 0, "unpack it with `unzip FILE`"},
    {"a Git LFS pointer, not the data", "", "version https://git-lfs", 0, 0,
     "fetch that with `git lfs pull`"},
    {"the bare voxels of a pair of files", ".raw .zraw .raw.gz", NULL, 0, 0,
     "name its .mhd or .nhdr"},
    {"a mesh", ".stl .obj .ply .vtk .vtp", NULL, 0, BVS_WANTS_MESH,
     "give it as an obstacle's \"mesh\""},
    {"a volume", ".nii .nii.gz .hdr .img .nrrd .nhdr .mha .mhd .mgz .mgh", NULL, 0,
     BVS_WANTS_VOLUME, "give it as a \"mask\", or as the mask of a \"centroid\""},
    {"a file of points", ".fcsv .mrk.json .csv", NULL, 0, BVS_WANTS_POINTS,
     "give it as the \"file\" of a start or a goal"},
    {0}};

static bool has_ending(const char *path, const char *endings) {
    char ending[16];
    for (int used = 0; sscanf(endings, "%15s%n", ending, &used) == 1; endings += used) {
        if (bvs_path_ends_with(path, ending)) {
            return true;
        }
    }
    return false;
}

static bool has_magic(const char *head, size_t size, const format *kind) {
    const size_t length = kind->magic ? strlen(kind->magic) : 0;
    if (kind->offset == ANYWHERE) {
        return length > 0 && memmem(head, size, kind->magic, length) != NULL;
    }
    return length > 0 && (size_t)kind->offset + length <= size &&
           memcmp(head + kind->offset, kind->magic, length) == 0;
}

/* NULL if it is unknown, or cannot be opened. */
static const format *recognise(const char *path) {
    int file;
    uint64_t size;
    bvs_error ignored;
    char head[HEAD_BYTES];
    if (!bvs_input_open(path, &file, &size, &ignored)) {
        return NULL;
    }
    const ssize_t got = read(file, head, sizeof head);
    close(file);
    const format *kind = formats;
    while (kind->name && !has_magic(head, got > 0 ? (size_t)got : 0, kind) &&
           !has_ending(path, kind->endings)) {
        kind++;
    }
    return kind->name ? kind : NULL;
}

static bool is_dicom_folder(const char *path) {
    DIR *folder = opendir(path);
    bool found = false;
    const struct dirent *entry;
    for (int i = 0; folder && !found && i < MOST_FOLDER_ENTRIES && (entry = readdir(folder)); i++) {
        char name[PATH_MAX + NAME_MAX + 2];
        snprintf(name, sizeof name, "%s/%s", path, entry->d_name);
        found = recognise(name) == &formats[0];
    }
    if (folder) {
        closedir(folder);
    }
    return found;
}

bool bvs_fail_foreign(const char *path, bvs_wanted wanted, bvs_error *error) {
    const format *kind = error->kind == BVS_ERROR_MEMORY ? NULL
                         : is_dicom_folder(path)         ? &formats[0]
                                                         : recognise(path);
    if (!kind || (kind->read_as & wanted)) {
        return false;
    }
    return bvs_fail_input(error, "%s: is %s, which is not read%s: %s", path, kind->name,
                          kind->read_as ? " here" : "", kind->advice);
}
