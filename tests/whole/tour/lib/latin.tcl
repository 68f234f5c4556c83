return é
